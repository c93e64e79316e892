import { isPrimitive, jsTypeOf } from '../../types/data-type.js';
import { absenceOf, mayBeNullish } from '../ir/absence.js';
import type { Expression } from '../ir/expression.js';
import type { Operand } from '../ir/operand.js';
import { decline } from '../ir/untranslatable.js';
import { plainMembers } from '../primitives/captured-expression.js';
import { chooseBy } from '../primitives/coerce.js';
import { compareOrder, equal, equalOrAbsent, type Ordering } from '../primitives/compare.js';
import { conditional, isNull, not, truthy } from '../primitives/logic.js';
import { literal } from '../primitives/scalar.js';
import { entryOf } from '../primitives/signature.js';
import { isAmong } from './collections/is-among.js';
import { fold } from './fold.js';
import { add, divide, multiply, negate, power, remainder, subtract } from './numbers/arithmetic.js';
import { bitwise, invert, shift, shiftUnsigned } from './numbers/bitwise.js';
import { addText, toText } from './strings/concatenate.js';
import { toNumber } from './strings/parse-number.js';

type Translation = (...operands: [Expression, Expression]) => Expression;

interface Operator {
  readonly translate: (...operands: Expression[]) => Expression;
  /** The operator itself, for constants of any type. It is typed as on numbers to compile. */
  readonly compute: (...values: number[]) => unknown;
}

function operator(translate: Operator['translate'], compute: Operator['compute']): Operator {
  return { translate, compute };
}

const numeric =
  (operation: Translation): Translation =>
  (a, b) =>
    operation(toNumber(a), toNumber(b));

function plus(a: Expression, b: Expression): Expression {
  const kinds = [a, b].map(side => jsTypeOf(side.type));
  if (kinds.includes('string')) return addText(a, b);
  return kinds.includes('Date') ? decline('adding to a Date') : add(toNumber(a), toNumber(b));
}

function looselyEqual(a: Expression, b: Expression): Expression {
  const [left, right] = [jsTypeOf(a.type), jsTypeOf(b.type)];
  const converts = left !== right && left !== 'null' && right !== 'null';
  return converts ? decline('`==` between different types') : equalOrAbsent(a, b);
}

/** `a < b` and its like, in which `null` is 0 and `undefined` makes the answer false. */
const ordering =
  (symbol: Ordering): Translation =>
  (a, b) => {
    const sides = [a, b];
    if (!sides.some(mayBeNullish)) return compareOrder(symbol, a, b);
    if (sides.every(side => absenceOf(side).isNull === false))
      return truthy(compareOrder(symbol, a, b));
    if (sides.every(side => jsTypeOf(side.type) === 'string')) {
      decline(`\`${symbol}\` on text that may be \`null\``);
    }
    return compareOrder(symbol, toNumber(a), toNumber(b));
  };

const sameValue = (a: unknown, b: unknown): boolean =>
  a instanceof Date && b instanceof Date ? a.getTime() === b.getTime() : a === b;

export const binaryOperators: Readonly<Record<string, Operator>> = {
  '+': operator(plus, (a, b) => a + b),
  '-': operator(numeric(subtract), (a, b) => a - b),
  '*': operator(numeric(multiply), (a, b) => a * b),
  '/': operator(numeric(divide), (a, b) => a / b),
  '%': operator(numeric(remainder), (a, b) => a % b),
  '**': operator(numeric(power), (a, b) => a ** b),
  '&': operator(numeric(bitwise('&')), (a, b) => a & b),
  '|': operator(numeric(bitwise('|')), (a, b) => a | b),
  '^': operator(numeric(bitwise('^')), (a, b) => a ^ b),
  '<<': operator(numeric(shift('left')), (a, b) => a << b),
  '>>': operator(numeric(shift('right')), (a, b) => a >> b),
  '>>>': operator(numeric(shiftUnsigned), (a, b) => a >>> b),
  '<': operator(ordering('<'), (a, b) => a < b),
  '<=': operator(ordering('<='), (a, b) => a <= b),
  '>': operator(ordering('>'), (a, b) => a > b),
  '>=': operator(ordering('>='), (a, b) => a >= b),
  '===': operator((a, b) => equal(a, b), sameValue),
  '!==': operator(
    (a, b) => not(equal(a, b)),
    (a, b) => !sameValue(a, b),
  ),
  '==': operator(looselyEqual, (a, b) => sameValue(a, b) || a == b),
  '!=': operator(
    (a, b) => not(looselyEqual(a, b)),
    (a, b) => !sameValue(a, b) && a != b,
  ),
};

function typeOf(value: Expression): Expression {
  if (value.constant) return literal(typeof value.constant.value);
  const name = literal(isPrimitive(value.type) ? jsTypeOf(value.type) : 'object');
  const absent = chooseBy(absenceOf(value).isUndefined, literal('undefined'), literal('object'));
  return conditional(isNull(value), absent, name);
}

export const unaryOperators: Readonly<Record<string, Operator>> = {
  '!': operator(not, value => !value),
  '-': operator(
    value => negate(toNumber(value)),
    value => -value,
  ),
  '+': operator(toNumber, Number),
  '~': operator(
    value => invert(toNumber(value)),
    value => ~value,
  ),
  typeof: operator(typeOf, value => typeof value),
  void: operator(
    () => literal(undefined),
    () => undefined,
  ),
};

export function binary(symbol: string, left: Expression, right: Operand): Expression {
  if (symbol === 'in') return hasProperty(left, right);
  const { translate, compute } = entryOf(binaryOperators, symbol) ?? decline(`\`${symbol}\``);
  if (right.kind !== 'expression') return decline(`\`${symbol}\` with an object`);
  return fold([left, right], compute) ?? translate(left, right);
}

/** `key in dictionary`, which also finds what every object inherits. */
function hasProperty(key: Expression, operand: Operand): Expression {
  const object = operand.kind === 'constant' ? operand.value : undefined;
  const own = (object && plainMembers(object)) ?? decline('`in`');
  const isBare = object?.kind === 'object' && object.parent !== undefined;
  const inherited = isBare ? [] : Object.getOwnPropertyNames(Object.prototype);
  return isAmong(toText(key), [...own.map(([name]) => name), ...inherited]);
}

export function unary(symbol: string, value: Expression): Expression {
  const { translate, compute } = entryOf(unaryOperators, symbol) ?? decline(`\`${symbol}\``);
  return fold([value], compute) ?? translate(value);
}
