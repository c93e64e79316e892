import type { Captured } from '../../analysis/captured.js';
import { TypesparkError } from '../../errors/typespark-error.js';
import { sql } from '../../sql/sql.js';
import { jsTypeOf, type JsType } from '../../types/data-type.js';
import { calendar } from '../calendar/functions.js';
import type { Expression } from '../ir/expression.js';
import type { Operand, Settings } from '../ir/operand.js';
import { decline } from '../ir/untranslatable.js';
import { boundedInt, LENGTH } from '../primitives/bounds.js';
import { NULL } from '../primitives/build.js';
import { asString } from '../primitives/compare.js';
import { elementOf } from '../primitives/compose.js';
import { knownNumber, literal } from '../primitives/scalar.js';
import {
  anything,
  array,
  entryOf,
  optionalNumber,
  overloads,
  unconvertedNumber,
  takes,
  text,
  type BuiltIns,
} from '../primitives/signature.js';
import { arrayMethods } from './collections/array-methods.js';
import { lookUp } from './collections/look-up.js';
import { capturedMembers, keysOf, mapMethods, setMethods } from './collections/lookup-methods.js';
import { reduce } from './collections/reduce.js';
import { dateFunctions } from './dates/library.js';
import { dateMethods } from './dates/methods.js';
import { fold } from './fold.js';
import { constructors, globalFunctions } from './globals.js';
import { elementAt, sizeOf } from './indexing/pick.js';
import { toIndex } from './indexing/positions.js';
import { extreme } from './numbers/extremes.js';
import { toFixed } from './numbers/to-fixed.js';
import { textOrNull, toText } from './strings/concatenate.js';
import { indexText, lengthOf } from './strings/cut.js';
import { regExpMethods } from './strings/match.js';
import { stringMethods } from './strings/methods.js';
import { toNumber } from './strings/parse-number.js';

const scalarMethods: BuiltIns = {
  toString: takes([anything], textOrNull),
  valueOf: takes([anything], value => value),
};

const numberMethods: BuiltIns = {
  ...scalarMethods,
  toFixed: takes([unconvertedNumber, optionalNumber], (value, digits = literal(0)) =>
    toFixed(value, knownNumber(digits) ?? NaN),
  ),
};

/** The methods that become SQL, by the class of their receiver. */
export const methods = {
  String: stringMethods,
  Number: numberMethods,
  Boolean: scalarMethods,
  BigInt: scalarMethods,
  Date: dateMethods,
  Array: arrayMethods,
  Map: mapMethods,
  Set: setMethods,
  RegExp: regExpMethods,
} satisfies Record<string, BuiltIns>;

const CLASSES: Partial<Record<JsType | Captured['kind'], keyof typeof methods>> = {
  string: 'String',
  number: 'Number',
  boolean: 'Boolean',
  bigint: 'BigInt',
  Date: 'Date',
  array: 'Array',
  Map: 'Map',
  map: 'Map',
  set: 'Set',
  regexp: 'RegExp',
};

/** Functions whose result depends on their arguments alone, and so can be worked out now. */
const PURE_GLOBAL =
  /^(Math\.(?!random)\w+|Date\.(UTC|parse)|(Number|String)(\.\w+)?|BigInt|Boolean)$/;

const isNullType = (operand: Operand): boolean =>
  operand.kind === 'expression' && operand.type.kind === 'null';

function classOf(operand: Operand): keyof typeof methods | undefined {
  if (operand.kind === 'callback') return undefined;
  return CLASSES[operand.kind === 'constant' ? operand.value.kind : jsTypeOf(operand.type)];
}

function globalAt(path: string): unknown {
  return path
    .split('.')
    .reduce<unknown>((owner, name) => Reflect.get(Object(owner) as object, name), globalThis);
}

/** `length` or `size`. */
export function readProperty(receiver: Operand, name: string): Expression {
  if (isNullType(receiver)) return NULL;
  const size =
    receiver.kind === 'expression' ? measure(receiver, name) : measureCaptured(receiver, name);
  return size ?? decline(`\`${name}\``);
}

function measure(value: Expression, name: string): Expression | undefined {
  const kind = jsTypeOf(value.type);
  if (name === 'size') return kind === 'Map' ? sizeOf(keysOf(value)) : undefined;
  if (name !== 'length') return undefined;
  if (kind === 'string')
    return fold([value], (known: string) => known.length) ?? lengthOf(asString(value));
  if (kind === 'Uint8Array') return boundedInt(sql`length(${value})`, LENGTH, [value]);
  return kind === 'array' ? sizeOf(value) : undefined;
}

function measureCaptured(operand: Operand, name: string): Expression | undefined {
  if (operand.kind !== 'constant') return undefined;
  const { value } = operand;
  if (value.kind === 'map') return name === 'size' ? literal(value.entries.length) : undefined;
  const isMeasured = name === (value.kind === 'set' ? 'size' : 'length');
  return isMeasured && 'items' in value ? literal(value.items.length) : undefined;
}

const index = overloads(
  takes([capturedMembers, anything], (members, key, settings) =>
    lookUp(toText(key), members, settings),
  ),
  takes([text, unconvertedNumber], indexText),
  takes([array, unconvertedNumber], (list, at) => elementAt(list, toIndex(at))),
);

/** `receiver[key]`. */
export function readIndex(receiver: Operand, key: Expression, settings: Settings): Expression {
  if (isNullType(receiver)) return NULL;
  return index([receiver, key], settings) ?? decline('such an index');
}

export function callMethod(
  receiver: Operand,
  name: string,
  args: readonly Operand[],
  settings: Settings,
): Expression {
  if (isNullType(receiver)) return NULL;
  const operands = [receiver, ...args];
  // A setter would change the captured Date, once for each row.
  const folded = name.startsWith('set')
    ? undefined
    : fold(operands, (self: Record<string, (...rest: unknown[]) => unknown>, ...rest: unknown[]) =>
        // A method that does not exist throws here. The call is then not folded, and fails only if
        // a row reaches it.
        Reflect.apply(self[name] as () => unknown, self, rest),
      );
  if (folded) return folded;

  const owner = classOf(receiver);
  return apply(owner ? methods[owner] : {}, name, operands, settings);
}

/** `Math.max(...list)` and `Math.min(...list)`, given all the arguments as one array. */
export function applyGlobal(path: string, list: Expression): Expression {
  const which = path === 'Math.min' ? 'min' : path === 'Math.max' ? 'max' : undefined;
  const kind = jsTypeOf(elementOf(list).type);
  if (!which || (kind !== 'number' && kind !== 'null')) decline(`spreading into \`${path}\``);
  const step = (...[best, next]: Expression[]): Expression =>
    best && next ? extreme(which, [best, toNumber(next)]) : NULL;
  return reduce(list, { kind: 'callback', call: step, test: step }, extreme(which, []));
}

export function callGlobal(path: string, args: readonly Operand[], settings: Settings): Expression {
  const folded = PURE_GLOBAL.test(path) ? fold(args, globalAt(path) as () => unknown) : undefined;
  return folded ?? apply(globalFunctions, path, args, settings);
}

/** A function that typespark offers to lambdas, such as `dates.format`. */
export function callLibrary(
  path: string,
  args: readonly Operand[],
  settings: Settings,
): Expression {
  if (path === 'expr') {
    throw new TypesparkError(
      'INVALID_QUERY',
      '`expr` is a tag, not a function. Write it as in expr`abs(${o.amount})`.',
    );
  }
  const inJavaScript = entryOf<(...values: never[]) => unknown>(
    calendar,
    path.replace(/^dates\./, ''),
  );
  return (inJavaScript && fold(args, inJavaScript)) ?? apply(dateFunctions, path, args, settings);
}

/** `Math.PI`, `Number.EPSILON`, `NaN` and their like. */
export function globalConstant(path: string): Expression | undefined {
  if (path === 'undefined') return literal(undefined);
  const value = /^((Math|Number)\.\w+|NaN|Infinity)$/.test(path) ? globalAt(path) : undefined;
  return typeof value === 'number' ? literal(value) : undefined;
}

export function construct(path: string, args: readonly Operand[], settings: Settings): Expression {
  // With no arguments a Date is the present, which differs from row to row.
  const isDate = path === 'Date' && args.length > 0;
  const folded = isDate ? fold(args, (...values: [number]) => new Date(...values)) : undefined;
  return folded ?? apply(isDate ? constructors : {}, path, args, settings, `new ${path}`);
}

function apply(
  table: BuiltIns,
  name: string,
  operands: readonly Operand[],
  settings: Settings,
  label = name,
): Expression {
  const builtIn = entryOf(table, name) ?? decline(`\`${label}\``);
  return builtIn(operands, settings) ?? decline(`\`${label}\` with these arguments`);
}
