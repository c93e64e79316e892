import type { AnyNode, Pattern } from 'acorn';
import type { CapturedFunction } from '../../analysis/captured.js';
import type { TextRange } from '../../errors/typespark-error.js';
import { namesInPattern } from '../../syntax/declared-names.js';
import { freeReferences } from '../../syntax/free-references.js';
import { operandsOf } from '../../syntax/operands-of.js';
import { parseFunction } from '../../syntax/parse-function.js';
import { excerpt } from './excerpt.js';

/**
 * For `(l, r) => … && f(l) === g(r)` whose equality runs in Node: a key for each side, such that only
 * rows with equal keys can match. It spares Node the sight of every pair. The condition is still
 * tested on the rest, so a key may be coarse.
 */
export function keysOfEquality(
  condition: CapturedFunction,
  inNode: TextRange | undefined,
): { leftKey: CapturedFunction; rightKey: CapturedFunction } | undefined {
  const { node } = parseFunction(condition.source);
  if (node.type === 'ClassExpression') return undefined;
  const [left, right] = node.params;
  const result = onlyResult(node.body);
  if (!left || !right || !result || node.params.length > 2) return undefined;

  const tests = operandsOf(result, '&&');
  for (const [index, test] of tests.entries()) {
    if (test.type !== 'BinaryExpression' || test.operator !== '===') continue;
    if (inNode && (test.end <= inNode.start || test.start >= inNode.end)) continue;
    const guards = tests.slice(0, index);
    for (const [a, b] of [
      [test.left, test.right],
      [test.right, test.left],
    ] as const) {
      if (reads(a, left) && !reads(a, right) && reads(b, right) && !reads(b, left)) {
        return {
          leftKey: keyOf(condition, a, guards, [left, right]),
          rightKey: keyOf(condition, b, guards, [right, left]),
        };
      }
    }
  }
  return undefined;
}

/**
 * One side of the equality as text, or null for a row that can match nothing. An error is the
 * query's, unless a guard that takes both rows might have kept JavaScript from reaching it.
 */
function keyOf(
  condition: CapturedFunction,
  value: AnyNode,
  guards: readonly AnyNode[],
  [own, other]: readonly [Pattern, Pattern],
): CapturedFunction {
  const ownGuards = guards.filter(guard => !reads(guard, other));
  const mayBeSpared = guards.some(guard => reads(guard, own) && reads(guard, other));
  const pieces = [
    ...['(', own, ') => { try { '],
    ...ownGuards.flatMap(guard => ['if (!(', guard, ')) return null; ']),
    ...['const __key = (', value, "); return typeof __key === 'object' ? '' : `${__key ?? ''}`; "],
    `} catch (__error) { ${mayBeSpared ? 'return null' : 'throw __error'}; } }`,
  ];
  return excerpt(condition, pieces, new Map());
}

function reads(code: AnyNode, parameter: Pattern): boolean {
  return freeReferences(code).some(
    ({ name }) => name === 'arguments' || namesInPattern(parameter).includes(name),
  );
}

function onlyResult(body: AnyNode): AnyNode | null | undefined {
  if (body.type !== 'BlockStatement') return body;
  const [only, ...others] = body.body;
  return only?.type === 'ReturnStatement' && others.length === 0 ? only.argument : undefined;
}
