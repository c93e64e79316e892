import { isClass } from '../../../codegen/analysis/function-form.js';
import { descendantsOf } from '../../../codegen/syntax/children.js';
import { parseFunction } from '../../../codegen/syntax/parse-function.js';
import { privateMembers } from './internals.js';
import { chainOf, classOwning, sourceOf } from './reflection.js';

// A class and its base may each have a `#count`, and minifiers make that the rule. A snapshot knows
// members by name alone, so the subclass's gets a mark, in its code and on its instances.
const MARK = 'ˈ';

/** Some code as the user wrote it, for messages. */
export function withoutMarks(code: string): string {
  return code.replaceAll(MARK, '');
}

/** The classes of an instance, or a class and those that it extends, nearest first. */
export function classesOf(value: object): object[] {
  return chainOf(value).flatMap(link =>
    typeof link === 'function' ? link : (classOwning(link) ?? []),
  );
}

/** The private names that a class declares. */
function declaredBy(owner: object): Set<string> {
  const source = sourceOf(owner);
  const node = source.includes('#') && isClass(source) ? parseFunction(source).node : undefined;
  const members = node?.type === 'ClassExpression' ? node.body.body : [];
  return new Set(
    members.flatMap(member =>
      'key' in member && member.key.type === 'PrivateIdentifier' ? `#${member.key.name}` : [],
    ),
  );
}

/** The source of a function, with the private names that it has from one of `classes` made unique. */
export function withUniquePrivateNames(source: string, classes: readonly object[]): string {
  if (!source.includes('#')) return source;
  const own = classes.findIndex(owner => sourceOf(owner).includes(source));
  const inherited = own < 0 ? [] : classes.slice(own + 1).map(declaredBy);
  return [...descendantsOf(parseFunction(source).node)]
    .filter(node => node.type === 'PrivateIdentifier')
    .sort((a, b) => b.end - a.end)
    .reduce((text, { name, end }) => {
      const marks = MARK.repeat(inherited.filter(names => names.has(`#${name}`)).length);
      return text.slice(0, end) + marks + text.slice(end);
    }, source);
}

/** The private members of an object, under their unique names. */
export function privatesOf(value: object): Map<string, PropertyDescriptor> {
  const declared = classesOf(value).map(declaredBy);
  const found = new Map<string, PropertyDescriptor>();
  if (declared.every(names => names.size === 0)) return found;
  for (const [name, descriptor] of privateMembers(value)) {
    // A static member is on its own class only, whatever the classes above it declare.
    const above = typeof value === 'function' ? declared.slice(1).filter(n => n.has(name)) : [];
    let unique = name + MARK.repeat(above.length);
    while (found.has(unique)) unique += MARK;
    found.set(unique, descriptor);
  }
  return found;
}
