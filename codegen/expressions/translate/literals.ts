import type { AnyNode, ArrayExpression, ObjectExpression } from 'acorn';
import { TypesparkError } from '../../errors/typespark-error.js';
import type { Expression } from '../ir/expression.js';
import { decline } from '../ir/untranslatable.js';
import { arrayOf } from '../primitives/compose.js';
import { isNull, logical, not, truthy } from '../primitives/logic.js';
import { literal } from '../primitives/scalar.js';
import { undefinedWhere, whenNullish } from './absence.js';
import { chooseData } from './branch.js';
import { evaluate, evaluateTest, whenNeeded } from './evaluate.js';
import { fromCaptured } from './from-captured.js';
import { staticKey } from './members.js';
import type { Scope } from './scope.js';
import { itemsOfSet } from './sets.js';
import {
  isColumnOf,
  nullMeaningAmong,
  partOf,
  requireFixedKeys,
  toData,
  toExpression,
  toShape,
  tupleShape,
} from './shape.js';
import { isNullValue, type Data, type Part, type Shape, type Value } from './value.js';

/** Translates one item of a literal. At the top of a lambda it may hand that item to Node. */
export type EvaluateItem = (node: AnyNode, scope: Scope) => Value;

/** `item` is given the value of each property, and each spread together with its `...`. */
export function evaluateObject(
  node: ObjectExpression,
  scope: Scope,
  item: EvaluateItem = evaluateProperty,
): Shape {
  const parts = new Map<string, Part>();
  let sample: Shape['sample'];
  for (const property of node.properties) {
    if (property.type === 'SpreadElement') {
      const spread = copyOf(item(property, scope), scope);
      for (const part of spread.parts) {
        parts.set(part.property, overriding(parts.get(part.property), part, scope));
      }
      sample ??= spread.sample;
      continue;
    }
    if (property.kind !== 'init') decline('a getter or setter');
    const key =
      staticKey(property.key, property.computed, scope) ?? decline('a key chosen by the row');
    if (key === '__proto__' && !property.computed && !property.shorthand) decline('`__proto__`');
    const value = toData(item(property.value, scope), scope.settings);
    // `{ ...o, customerId: 1 }` replaces the column that `o.customerId` reads, under its own name.
    const replaced = parts.get(key);
    const part = partOf(key, value, scope.settings);
    parts.set(key, {
      ...part,
      name: replaced?.name ?? part.name,
      fromColumn: replaced?.fromColumn ?? false,
      isReordered: replaced?.isReordered,
    });
  }
  return { kind: 'shape', parts: [...parts.values()], sample };
}

function evaluateProperty(node: AnyNode, scope: Scope): Value {
  return node.type === 'SpreadElement'
    ? evaluateSpread(node.argument, scope)
    : evaluate(node, scope);
}

/** The parts that `...node` adds, each knowing on which rows it does. */
function evaluateSpread(node: AnyNode, scope: Scope): Shape {
  if (node.type !== 'LogicalExpression' || node.operator !== '&&') {
    const value = evaluate(node, scope);
    // A file's type lets any array element be null. If that made the copy's keys conditional, every
    // `item => ({ ...item })` would go to Node.
    const isItem = value.kind === 'expression' && node.type === 'Identifier';
    return copyOf(value, scope, { isConditional: !isItem });
  }
  const test = evaluateTest(node.left, scope);
  const right = whenNeeded('&&', test, scope, () => evaluateSpread(node.right, scope));
  const parts = right.parts.map(part => ({
    ...part,
    value: chooseData(test, part.value, literal(undefined)),
    defined: both(test, part.defined),
    isConditional: true,
  }));
  return { ...right, parts };
}

/** `{ ...value }`. Where the value is null, the copy has none of its keys. */
function copyOf(value: Value, scope: Scope, { isConditional = true } = {}): Shape {
  // A Node function with no rows to sample is typed as null too, whatever keys it would give.
  if (isNullValue(value)) return { kind: 'shape', parts: [], sample: 'complete' };
  const shape = toShape(toData(value, scope.settings));
  if (!shape || shape.tuple) return decline('spreading what is not an object');
  const parts = shape.parts.map(part => ({
    ...part,
    value: undefinedWhere(whenNullish(shape), part.value),
    defined: both(shape.present, part.defined),
    isConditional: part.isConditional === true || (isConditional && shape.present !== undefined),
    fromColumn: isColumnOf(shape, part),
  }));
  return { kind: 'shape', parts, sample: shape.sample };
}

function both(a: Expression | undefined, b: Expression | undefined): Expression | undefined {
  return a && b ? logical('&&', truthy(a), truthy(b)) : (a ?? b);
}

function overriding(earlier: Part | undefined, later: Part, scope: Scope): Part {
  if (!earlier) return later;
  if (later.value.kind === 'expression' && later.value.isOptional) {
    decline('spreading an object that may lack a property');
  }
  const defined = whereDefined(later, scope);
  if (!defined) return later;
  return {
    ...later,
    value: chooseData(defined, later.value, earlier.value),
    defined: earlier.defined && logical('||', truthy(earlier.defined), truthy(defined)),
    isConditional: earlier.isConditional,
    nullMeans: earlier.nullMeans && nullMeaningAmong([earlier, later]),
  };
}

function whereDefined(part: Part, scope: Scope): Expression | undefined {
  const { property, value, defined, nullMeans } = part;
  if (!nullMeans) return defined;
  if (nullMeans === 'absent') return both(defined, not(isNull(toExpression(value))));
  throw new TypesparkError(
    'INVALID_QUERY',
    `\`${property}\` is null in some of the objects that are spread here and absent from others, ` +
      'and Spark does not keep the two apart. Spread them in the lambda that makes them, or give ' +
      'the default with `??`.',
    { site: scope.frame.fn },
  );
}

export function evaluateArray(
  { elements }: Pick<ArrayExpression, 'elements'>,
  scope: Scope,
  item: EvaluateItem,
): Data {
  const items = elements.flatMap(element => {
    const spread = element?.type === 'SpreadElement';
    const value = spread
      ? (itemsOfSet(element.argument, scope) ?? item(element.argument, scope))
      : element
        ? item(element, scope)
        : literal(undefined);
    const isFixed = spread && value.kind === 'shape' && !value.present;
    const known = isFixed ? spreadItems(value) : undefined;
    return (known ?? [value]).map(each => ({
      spread: spread && !known,
      value: toData(each, scope.settings),
    }));
  });
  // Even a tuple becomes one SQL value when it is given to `selectMany`.
  for (const { value } of items) requireFixedKeys(value);
  return items.length > 0 && items.every(({ spread }) => !spread)
    ? tupleShape(items.map(({ value }) => value))
    : arrayOf(items.map(({ spread, value }) => ({ spread, value: toExpression(value) })));
}

/** The items of an array whose length is the same on every row. */
export function spreadItems(array: Value): Value[] | undefined {
  if (array.kind === 'constant' && array.value.kind === 'array') {
    return array.value.items.map(fromCaptured);
  }
  const shape = toShape(array);
  return shape?.tuple ? shape.parts.map(part => part.value) : undefined;
}
