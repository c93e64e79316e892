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
 * tested on the rest, so a key may be coarse, and need not report an error.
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

  const reads = (code: AnyNode, parameter: Pattern): boolean =>
    freeReferences(code).some(
      ({ name }) => name === 'arguments' || namesInPattern(parameter).includes(name),
    );
  const key = (parameter: Pattern, value: AnyNode): CapturedFunction =>
    excerpt(
      condition,
      [
        '(__row) => { try { return `${((',
        parameter,
        ') => (',
        value,
        "))(__row) ?? ''}`; } catch { return ''; } }",
      ],
      new Map(),
    );
  for (const test of operandsOf(result, '&&')) {
    if (test.type !== 'BinaryExpression' || test.operator !== '===') continue;
    if (inNode && (test.end <= inNode.start || test.start >= inNode.end)) continue;
    for (const [a, b] of [
      [test.left, test.right],
      [test.right, test.left],
    ] as const) {
      if (reads(a, left) && !reads(a, right) && reads(b, right) && !reads(b, left)) {
        return { leftKey: key(left, a), rightKey: key(right, b) };
      }
    }
  }
  return undefined;
}

function onlyResult(body: AnyNode): AnyNode | null | undefined {
  if (body.type !== 'BlockStatement') return body;
  const [only, ...others] = body.body;
  return only?.type === 'ReturnStatement' && others.length === 0 ? only.argument : undefined;
}
