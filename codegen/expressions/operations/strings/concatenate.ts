import { callSql, lambdaSql, sql } from '../../../sql/sql.js';
import { jsTypeOf, types } from '../../../types/data-type.js';
import { mayBeNullish } from '../../ir/absence.js';
import { expression, type Expression } from '../../ir/expression.js';
import { decline } from '../../ir/untranslatable.js';
import {
  anyOf,
  argumentsOf,
  call,
  caseSql,
  derived,
  isNotNullSql,
} from '../../primitives/build.js';
import { convertedNull } from '../../primitives/coerce.js';
import { asString } from '../../primitives/compare.js';
import { elementOf } from '../../primitives/compose.js';
import { castSql } from '../../primitives/convert.js';
import { keepingHalves, withHalves, type Operation } from '../../primitives/halves.js';
import { logical } from '../../primitives/logic.js';
import { knownText, literal } from '../../primitives/scalar.js';
import { numberText } from '../numbers/number-text.js';

/** A `concat` takes in the arguments of one inside it, up to this many. */
const MOST_MERGED = 8;

/** `String(value)`, except that a null stays null. */
export function textOrNull(value: Expression): Expression {
  switch (jsTypeOf(value.type)) {
    case 'string':
    case 'null':
      return asString(value);
    case 'number':
      return { ...numberText(value), narrow: true };
    case 'boolean':
    case 'bigint':
      return { ...derived(castSql(value, types.string), types.string, [value]), narrow: true };
    case 'array':
      return joinItems(value, literal(','));
    default:
      return decline(
        `turning ${value.type.kind === 'struct' ? 'an object' : 'this value'} into text`,
      );
  }
}

/** `String(value)`. */
export function toText(value: Expression): Expression {
  const known = value.constant;
  if (known && !(known.value instanceof Date)) return literal(String(known.value));
  const text = textOrNull(value);
  return { ...logical('??', text, convertedNull(value, String)), narrow: text.narrow };
}

/** Half surrogate pairs can join up only if at least two of the strings may hold one. */
function together(parts: readonly Expression[], operation: Operation): Expression {
  const run = parts.filter(part => part.units).length > 1 ? withHalves : keepingHalves;
  return run(parts, operation);
}

/** A template literal, given its text and its values in order. */
export function concatenate(values: readonly Expression[]): Expression {
  const parts = values.map(toText).filter(part => knownText(part) !== '');
  if (parts.every(part => part.constant)) return literal(parts.map(knownText).join(''));
  const [first, second] = parts;
  if (first && !second) return first;
  const joined = together(parts, (...texts) => {
    const merged = texts.flatMap(({ sql: text }) => {
      const inner = argumentsOf('concat', text) ?? [text];
      return inner.length <= MOST_MERGED ? inner : [text];
    });
    return derived(callSql('concat', merged), types.string, []);
  });
  return { ...joined, narrow: parts.every(part => part.narrow) };
}

/** `a + b` with a string. `strict` allows a null beside a string, but not in place of it. */
export function addText(a: Expression, b: Expression): Expression {
  const strings = [a, b].filter(side => jsTypeOf(side.type) === 'string');
  if (strings.some(side => !side.nullable)) return concatenate([a, b]);
  // With no string left, as in `undefined + undefined`, the sum is a number.
  if (strings.every(mayBeNullish)) decline('`+` where neither side is sure to be a string');
  const hasString = anyOf(strings.map(side => isNotNullSql(side.units ?? side)));
  return keepingHalves([concatenate([a, b])], (joined: Expression) =>
    expression(caseSql([[hasString, joined]]), types.string, true),
  );
}

/** `list.join(separator)`, in which a null is the empty string. */
export function joinItems(value: Expression, separator: Expression): Expression {
  const element = elementOf(value);
  const operands = [value, logical('??', separator, literal(','))];
  return withHalves(operands, (list: Expression, between: Expression) => {
    const eachText = (): Expression => {
      const lambda = lambdaSql(1, item =>
        textOrNull(expression(item, element.type, element.nullable)),
      );
      return derived(sql`transform(${list}, ${lambda})`, list.type, [list]);
    };
    const texts = element.type.kind === 'string' ? list : eachText();
    return call('array_join', [texts, between, literal('')], types.string);
  });
}
