/** The SQL inside a part that runs in Node, which Spark computes first and hands in as a column. */
import type { AnyNode } from 'acorn';
import { capturedAt } from '../../analysis/captured-at.js';
import { libraryName, type CapturedFunction } from '../../analysis/captured.js';
import { evaluate } from '../../expressions/translate/evaluate.js';
import type { Scope } from '../../expressions/translate/scope.js';
import type { Value } from '../../expressions/translate/value.js';
import type { Reference } from '../../syntax/free-references.js';

/** A whole `` expr`…` ``, followed by the nodes around it. */
export type Template = readonly [AnyNode, ...AnyNode[]];

/** Whether the code inside a node may run many times, or later than where it stands. */
export const repeats = ({ type }: AnyNode): boolean => /Function|^Class|^For|While/.test(type);

/** The `expr` whose tag this is. */
export function userSqlAt(
  { node, ancestors }: Reference,
  fn: CapturedFunction,
): Template | undefined {
  // In CommonJS the tag is `(0, typespark.expr)`.
  const [parent] = ancestors;
  const isWrapped = parent?.type === 'SequenceExpression' && parent.expressions.at(-1) === node;
  const [tag, template, ...around] = isWrapped ? ancestors : [node, ...ancestors];
  if (template?.type !== 'TaggedTemplateExpression' || template.tag !== tag) return undefined;
  return libraryName(capturedAt(template.tag, { fn })) === 'expr'
    ? [template, ...around]
    : undefined;
}

/** Translates code that Spark computes once for a row, though Node may come to it many times. */
export function evaluateAhead(node: AnyNode, around: readonly AnyNode[], scope: Scope): Value {
  const { translation } = scope.frame;
  const depth = around.filter(repeats).length;
  translation.callbackDepth += depth;
  try {
    return evaluate(node, scope);
  } finally {
    translation.callbackDepth -= depth;
  }
}
