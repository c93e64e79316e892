import type { CapturedFunction } from '../../analysis/captured.js';
import { compose } from '../../analysis/compose.js';
import type { Expression } from '../../expressions/ir/expression.js';
import type { Data } from '../../expressions/translate/value.js';
import { isPrimitive } from '../../types/data-type.js';
import { callInNode, type NodePart } from './node-part.js';

/** An item of `selectMany`, and where it came from. */
export interface ItemSource {
  readonly item: Expression;
  readonly selector: CapturedFunction;
  /** The row that the items came from. */
  readonly parent: Data;
  readonly position: Expression;
}

/**
 * Node gets a copy of each column, so `order.items.indexOf(item)` would not find the item. A call
 * that is given both runs the selector again on its own copy of the row, and takes the item from that.
 */
export function withItemInPlace(
  { fn, inputs }: NodePart,
  { item, selector, parent, position }: ItemSource,
): Pick<NodePart, 'fn' | 'inputs'> {
  const isGiven = (value: Expression): boolean =>
    !isPrimitive(value.type) && inputs.some(input => input.sql === value.sql);
  const again = isGiven(item) ? callInNode(selector, [parent]) : undefined;
  if (!again?.inputs.some(isGiven)) return { fn, inputs };

  const all = new Map([...inputs, ...again.inputs, position].map(input => [input.sql, input]));
  const names = new Map([...all.keys()].map((sql, index) => [sql, `__column${index}`]));
  const list = (values: readonly Expression[]): string =>
    values.map(value => names.get(value.sql)).join(', ');
  const source =
    `(${list([...all.values()])}) => { ` +
    `${list([item])} = __items(${list(again.inputs)})[${list([position])}]; ` +
    `return __call(${list(inputs)}); }`;
  const variables = [
    ['__items', again.fn],
    ['__call', fn],
  ] as const;
  return { fn: compose(source, variables, fn.origin), inputs: [...all.values()] };
}
