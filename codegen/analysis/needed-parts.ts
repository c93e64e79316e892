import type { AnyNode, Pattern } from 'acorn';
import { freeReferences, type Reference } from '../syntax/free-references.js';
import { parseFunction } from '../syntax/parse-function.js';
import { propertyName } from '../syntax/property-name.js';
import { capturedAt } from './captured-at.js';
import type { CapturedFunction } from './captured.js';
import { isWritten } from './role.js';

/**
 * One part of a value that some code needs whole. Only those parts cross to Node. Code that does
 * anything with an object but read a property by name needs all of it.
 */
export interface NeededPart {
  readonly path: readonly string[];
  /** The code that needs it, for the message when there is no such column. */
  readonly node: AnyNode;
  readonly fn: CapturedFunction;
  /** Whether it is only spread into another object, which adds no property to it. */
  readonly isCopied?: boolean;
}

/** What a reference needs of its variable, following it into the functions it is passed to. */
export function neededParts(
  { path, node, ancestors, called }: Reference,
  fn: CapturedFunction,
  callers: readonly CapturedFunction[] = [],
): NeededPart[] {
  // A method, or a write, is given the object that has the property.
  if (called || isWritten(node, ancestors)) return [{ path: path.slice(0, -1), node, fn }];

  const [parent] = ancestors;
  let inner: NeededPart[] | undefined;
  if (parent?.type === 'VariableDeclarator' && parent.init === node) {
    inner = neededByPattern(parent.id, fn);
  } else if (parent?.type === 'CallExpression') {
    const callee = capturedAt(parent.callee, { fn });
    const isPositional = parent.arguments.every(({ type }) => type !== 'SpreadElement');
    if (callee?.kind === 'function' && isPositional && !callers.includes(callee)) {
      const position = parent.arguments.findIndex(argument => argument === node);
      inner = neededByParameter(callee, position, [...callers, fn]);
    }
  }
  return (
    inner?.map(use => ({ ...use, path: [...path, ...use.path] })) ?? [
      { path, node, fn, isCopied: parent?.type === 'SpreadElement' },
    ]
  );
}

/** What a function needs of one of its arguments. */
export function neededByParameter(
  fn: CapturedFunction,
  position: number,
  callers: readonly CapturedFunction[] = [],
): NeededPart[] {
  const { node } = parseFunction(fn.source);
  const whole = [{ path: [], node, fn }];
  if (node.type === 'ClassExpression') return whole;

  const references = [...node.params, node.body].flatMap(part => freeReferences(part));
  const parameter = node.params[position];
  const takesAll =
    node.params.slice(0, position + 1).some(({ type }) => type === 'RestElement') ||
    references.some(({ name }) => name === 'arguments' || name === 'eval');
  if (takesAll) return whole;
  if (!parameter) return [];
  if (parameter.type !== 'Identifier') return neededByPattern(parameter, fn) ?? whole;
  return references
    .filter(reference => reference.name === parameter.name && reference.node !== parameter)
    .flatMap(reference => neededParts(reference, fn, callers));
}

function neededByPattern(pattern: Pattern, fn: CapturedFunction): NeededPart[] | undefined {
  if (pattern.type !== 'ObjectPattern') return undefined;
  const uses: NeededPart[] = [];
  for (const node of pattern.properties) {
    const name = node.type === 'Property' ? propertyName(node.key, node.computed) : undefined;
    if (name === undefined) return undefined;
    uses.push({ path: [name], node, fn });
  }
  return uses;
}
