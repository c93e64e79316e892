import type { AnyNode, BinaryExpression } from 'acorn';

/** What `typeof x` is compared with, and how, to ask for `undefined`. Minifiers write `> 'u'`. */
const IS_NEGATED: Partial<Record<string, boolean>> = {
  '=== undefined': false,
  '== undefined': false,
  '!== undefined': true,
  '!= undefined': true,
  '> u': false,
  '< u': true,
};

/** Recognises `typeof subject === 'undefined'`, either way round, and its negation. */
export function undefinedTest({
  operator,
  left,
  right,
}: BinaryExpression): { readonly subject: AnyNode; readonly isNegated: boolean } | undefined {
  const isMirrored = left.type === 'Literal' && operator.endsWith('=');
  const [test, name] = isMirrored ? [right, left] : [left, right];
  if (test.type !== 'UnaryExpression' || test.operator !== 'typeof') return undefined;
  const isNegated =
    name.type === 'Literal' ? IS_NEGATED[`${operator} ${String(name.value)}`] : undefined;
  return isNegated === undefined ? undefined : { subject: test.argument, isNegated };
}
