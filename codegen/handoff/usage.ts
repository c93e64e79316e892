import type { AnyNode, Pattern } from 'acorn';
import type { CapturedFunction } from '../capture/captured.js';
import { isWritten } from '../capture/role.js';
import { CHANGES_ITS_ARGUMENT, isMutator } from '../effects/mutators.js';
import { freeReferences, type Reference } from '../syntax/free-references.js';
import { parseFunction } from '../syntax/parse-function.js';
import { propertyName } from '../syntax/property-name.js';
import { capturedAt, globalName } from './captured-at.js';

/** One part of a value that some code needs whole. Only those parts cross to Node. */
export interface Use {
  readonly path: readonly string[];
  /** The code that needs it, for the message when there is no such column. */
  readonly node: AnyNode;
  readonly fn: CapturedFunction;
  /** Whether that code changes it. */
  readonly changes?: boolean;
}

/** What a reference needs of its variable, following it into the functions it is passed to. */
export function usesOf(
  reference: Reference,
  fn: CapturedFunction,
  callers: readonly CapturedFunction[] = [],
): Use[] {
  const { path, node, ancestors, called } = reference;
  const changes = called ? isMutator(path.at(-1) ?? '') : isAssigned(reference);
  if (called || changes) return [{ path: path.slice(0, -1), node, fn, changes }];

  const [parent] = ancestors[0]?.type === 'ChainExpression' ? [] : ancestors;
  let inner: Use[] | undefined;
  if (parent?.type === 'VariableDeclarator' && parent.init === node) {
    inner = usesOfPattern(parent.id, fn);
  } else if (parent?.type === 'CallExpression') {
    const callee = capturedAt(parent.callee, fn);
    if (parent.arguments[0] === node && CHANGES_ITS_ARGUMENT.test(globalName(callee))) {
      return [{ path, node, fn, changes: true }];
    }
    const isPositional = parent.arguments.every(({ type }) => type !== 'SpreadElement');
    if (callee?.kind === 'function' && isPositional && !callers.includes(callee)) {
      const position = parent.arguments.findIndex(argument => argument === node);
      inner = usesOfParameter(callee, position, [...callers, fn]);
    }
  }
  return inner?.map(use => ({ ...use, path: [...path, ...use.path] })) ?? [{ path, node, fn }];
}

/** What a function needs of one of its arguments. */
export function usesOfParameter(
  fn: CapturedFunction,
  position: number,
  callers: readonly CapturedFunction[] = [],
): Use[] {
  const { node } = parseFunction(fn.source);
  const whole = [{ path: [], node, fn }];
  if (node.type === 'ClassExpression') return whole;

  const references = [...node.params, node.body].flatMap(part => freeReferences(part));
  const parameter = node.params[position] ?? node.params.at(-1);
  const takesAll =
    node.params.slice(0, position + 1).some(({ type }) => type === 'RestElement') ||
    references.some(({ name }) => name === 'arguments');
  if (takesAll) return whole;
  if (!parameter || position >= node.params.length) return [];
  if (parameter.type !== 'Identifier') return usesOfPattern(parameter, fn) ?? whole;
  return references
    .filter(reference => reference.name === parameter.name && reference.node !== parameter)
    .flatMap(reference => usesOf(reference, fn, callers));
}

function usesOfPattern(pattern: Pattern, fn: CapturedFunction): Use[] | undefined {
  if (pattern.type !== 'ObjectPattern') return undefined;
  const uses: Use[] = [];
  for (const node of pattern.properties) {
    const name = node.type === 'Property' ? propertyName(node.key, node.computed) : undefined;
    if (name === undefined) return undefined;
    uses.push({ path: [name], node, fn });
  }
  return uses;
}

/** Whether some code changes a variable that it does not declare, or something in one. */
export function changesSomething(node: AnyNode, fn: CapturedFunction): boolean {
  return freeReferences(node).some(reference => usesOf(reference, fn).some(use => use.changes));
}

/** Whether a variable, or something in it, is written to. Its own declaration does not count. */
function isAssigned({ node, ancestors }: Reference): boolean {
  const trail = [node, ...ancestors];
  const depth = trail.findIndex((part, index) => {
    const parent = trail[index + 1];
    return parent?.type !== 'MemberExpression' || parent.object !== part;
  });
  const [target = node, ...around] = trail.slice(depth);
  const site = around.find(({ type }) => !/Pattern$|^(Property|RestElement)$/.test(type));
  const declares = target.type === 'Identifier' && (!site || site.type === 'VariableDeclarator');
  return !declares && isWritten(target, around);
}
