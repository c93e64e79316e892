import type { AnyNode, Identifier, Pattern } from 'acorn';
import { memoize } from '../support/memoize.js';
import { childrenOf } from '../syntax/children.js';
import { namesDeclaredBy, scopeOf } from '../syntax/declared-names.js';
import { freeReferences, type Reference } from '../syntax/free-references.js';
import { parseFunction, type ParsedFunction } from '../syntax/parse-function.js';
import { memberName, propertyName } from '../syntax/property-name.js';
import { isWritten, roleOf, type Role } from './role.js';
import { runningPart } from './running-part.js';

/** Where a value enters a function. `self` is a function or class under its own name. */
export type Root =
  | { readonly kind: 'variable'; readonly name: string }
  | { readonly kind: 'parameter'; readonly index: number }
  | { readonly kind: 'this' | 'super' | 'self' };

/**
 * One use of a value from outside a function. Local names for it are seen through, so that
 * `const { limit } = settings; limit.max` uses `settings` with the path limit, max.
 */
export interface Use {
  readonly root: Root;
  readonly path: readonly string[];
  readonly role: Role;
  readonly node: AnyNode;
  /** The nodes around `node`, innermost first, up to the function. */
  readonly ancestors: readonly AnyNode[];
  /** For a call: whether the last of `path` is called as a method. */
  readonly isMethod?: boolean;
  /** For a call: those of its arguments that are uses, by position. */
  readonly args?: readonly (Use | undefined)[];
}

type Place = Pick<Use, 'root' | 'path' | 'node' | 'ancestors'>;

const usesIn = memoize((parsed: ParsedFunction) => linkArguments(findUses(parsed)));

/** All that a function does with its free variables, its `this` and its parameters. */
export function usesOf(source: string): readonly Use[] {
  return usesIn(parseFunction(source));
}

function findUses(parsed: ParsedFunction): Use[] {
  const { node } = parsed;
  const references = referencesIn(runningPart(parsed), [node]);
  const locals = namesDeclaredBy({ ...node, id: null });
  const outer = references.flatMap((reference): Use[] => {
    const { name } = reference;
    if (reference.node.type === 'Super') return superUses(reference);
    if (name === 'this') return usesAt({ ...reference, root: { kind: 'this' } });
    if (locals.includes(name)) return [];
    const root: Root = name === node.id?.name ? { kind: 'self' } : { kind: 'variable', name };
    return usesAt({ ...reference, root });
  });
  if (node.type === 'ClassExpression') return outer;
  const parameters = node.params.flatMap((pattern, index) => {
    const root = { kind: 'parameter', index } as const;
    return usesThrough(pattern, { root, path: [], node: pattern, ancestors: [node] });
  });
  return [...outer, ...parameters];
}

/** How many of a call's arguments reach this function only through named parameters. */
export function namedParameters(source: string): number {
  const { node, text } = parseFunction(source);
  if (node.type === 'ClassExpression' || /\b(arguments|eval)\b/.test(text)) return 0;
  return node.params.filter(({ type }) => type !== 'RestElement').length;
}

function referencesIn(nodes: readonly AnyNode[], around: readonly AnyNode[]): Reference[] {
  return nodes
    .flatMap(node => freeReferences(node))
    .map(reference => ({ ...reference, ancestors: [...reference.ancestors, ...around] }));
}

function superUses({ node, ancestors }: Reference): Use[] {
  const [member, ...around] = ancestors;
  const name = member && memberName(member);
  if (member && name && roleOf(member, around) === 'call') {
    return usesAt({ root: { kind: 'super' }, path: [name], node: member, ancestors: around });
  }
  const whole = { path: [], role: 'whole', node, ancestors } as const;
  return [
    { ...whole, root: { kind: 'super' } },
    { ...whole, root: { kind: 'this' } },
  ];
}

function usesAt(place: Place): Use[] {
  const { node, ancestors } = place;
  const [parent, ...around] = ancestors;
  // Compilers write a call to an import as `(0, module.name)(…)`.
  const isLast = parent?.type === 'SequenceExpression' && parent.expressions.at(-1) === node;
  if (isLast || (parent?.type === 'ChainExpression' && roleOf(parent, around) !== 'call')) {
    return usesAt({ ...place, node: parent, ancestors: around });
  }
  if (parent?.type === 'VariableDeclarator' && parent.init === node) {
    return usesThrough(parent.id, place);
  }
  const isMethod = node.type === 'MemberExpression';
  if (parent?.type === 'ChainExpression') {
    return [{ ...place, node: parent, ancestors: around, role: 'call', isMethod }];
  }
  if (parent?.type === 'TaggedTemplateExpression' && parent.tag === node) {
    return [{ ...place, role: 'call', isMethod }];
  }
  return [{ ...place, role: roleOf(node, ancestors), isMethod }];
}

/** The uses of a value through the names that a declaration or a parameter gives to its parts. */
function usesThrough(pattern: Pattern, place: Place): Use[] {
  const whole: Use[] = [{ ...place, role: 'whole' }];
  switch (pattern.type) {
    case 'Identifier':
      return usesOfAlias(pattern, place) ?? whole;
    case 'AssignmentPattern':
      return usesThrough(pattern.left, place);
    case 'ObjectPattern':
      return pattern.properties.flatMap(property => {
        if (property.type !== 'Property') return whole;
        const name = propertyName(property.key, property.computed);
        if (name === undefined) return [{ ...place, role: 'index' }];
        return usesThrough(property.value, { ...place, path: [...place.path, name] });
      });
    default:
      return whole;
  }
}

/** A variable that is assigned again may come to mean something else, so it is no alias. */
function usesOfAlias(id: Identifier, place: Place): Use[] | undefined {
  const scope = scopeOf(id.name, place.ancestors);
  if (!scope) return undefined;
  const depth = place.ancestors.indexOf(scope);
  const references = referencesIn(childrenOf(scope), place.ancestors.slice(depth)).filter(
    ({ name, node }) => name === id.name && node !== id,
  );
  const isReassigned = references.some(
    ({ path, node, ancestors }) => path.length === 0 && isWritten(node, ancestors),
  );
  if (isReassigned) return undefined;
  return [
    { ...place, role: 'touch' },
    ...references.flatMap(({ path, node, ancestors }) =>
      usesAt({ root: place.root, path: [...place.path, ...path], node, ancestors }),
    ),
  ];
}

function linkArguments(uses: readonly Use[]): Use[] {
  const wholeAt = new Map(uses.filter(use => use.role === 'whole').map(use => [use.node, use]));
  const passed = new Set<Use | undefined>();
  const linked = uses.map(use => {
    const [call] = use.ancestors;
    if (use.role !== 'call' || call?.type !== 'CallExpression') return use;
    const spread = call.arguments.findIndex(({ type }) => type === 'SpreadElement');
    const args = call.arguments.slice(0, spread < 0 ? undefined : spread).map(a => wholeAt.get(a));
    for (const arg of args) passed.add(arg);
    return { ...use, args };
  });
  return linked.map(use => (passed.has(use) ? { ...use, role: 'argument' } : use));
}
