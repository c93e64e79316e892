import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { decimalText } from '../schema/decimal-text.js';
import { keepMicroseconds } from './microseconds.js';
import { WORD, type ReadContext, type ValueReader, type Vector } from './vector.js';

/** The largest power of ten that a double holds exactly. */
const EXACT_SCALE = 22;

const FURTHEST_DATE = 8.64e15;

/** Reads 64-bit integers as two halves, which spares making a bigint for each. Rounds past 2^53. */
function int64Reader({ values }: Vector): (index: number) => number {
  const words = new Int32Array(values.buffer, values.byteOffset, values.byteLength >> 2);
  return index => (words[2 * index + 1] ?? 0) * WORD + ((words[2 * index] ?? 0) >>> 0);
}

function bigintsOf({ values }: Vector): BigInt64Array {
  return new BigInt64Array(values.buffer, values.byteOffset, values.byteLength >> 3);
}

export function longReader(vector: Vector, path: string): ValueReader {
  const read = int64Reader(vector);
  return row => {
    const value = read(row);
    if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
    throw unsafeInteger(path, bigintsOf(vector)[row], 'as a bigint, with `t.bigint`');
  };
}

function unsafeInteger(path: string, value: bigint | undefined, how: string): TypesparkError {
  return new TypesparkError(
    'UNSAFE_INTEGER',
    `The column \`${path}\` holds ${String(value)}, which is beyond the 2^53 that a number holds ` +
      `exactly. Read it ${how} in a schema.`,
  );
}

export function decimalReader(
  vector: Vector,
  scale: number,
  asText: boolean,
  path: string,
): ValueReader {
  const halves = bigintsOf(vector);
  const digits = (row: number): bigint =>
    ((halves[2 * row + 1] ?? 0n) << 64n) | BigInt.asUintN(64, halves[2 * row] ?? 0n);
  if (asText) return row => decimalText(digits(row), scale);

  const read = int64Reader(vector);
  const divisor = Number(`1e${scale}`);
  return row => {
    const low = read(2 * row);
    const isSmall = Number.isSafeInteger(low) && read(2 * row + 1) === (low < 0 ? -1 : 0);
    if (scale === 0 && !isSmall) {
      throw unsafeInteger(path, digits(row), 'with `t.bigint` or `t.decimalString`');
    }
    // Dividing two exact doubles rounds once, and so does parsing. Anything else would round twice.
    return isSmall && scale <= EXACT_SCALE
      ? low / divisor
      : Number(`${digits(row).toString()}e-${scale}`);
  };
}

/** Microseconds round down to milliseconds, so that an instant stays in its second and its day. */
export function timestampReader(vector: Vector, { path, onExecutor }: ReadContext): ValueReader {
  const read = int64Reader(vector);
  const exact = bigintsOf(vector);
  const rounded = (row: number): Date => {
    const micros = read(row);
    if (Number.isSafeInteger(micros)) {
      const rest = micros % 1000;
      return new Date((micros - rest) / 1000 - (rest < 0 ? 1 : 0));
    }
    const far = exact[row] ?? 0n;
    return checkedDate(Number(far / 1000n) - (far % 1000n < 0n ? 1 : 0), path);
  };
  if (!onExecutor) return rounded;
  return row => {
    const [date, micros] = [rounded(row), read(row)];
    const isWhole = Number.isSafeInteger(micros) && micros % 1000 === 0;
    if (!isWhole) keepMicroseconds(date, exact[row] ?? 0n);
    return date;
  };
}

export function checkedDate(milliseconds: number, path: string): Date {
  if (Math.abs(milliseconds) <= FURTHEST_DATE) return new Date(milliseconds);
  throw new TypesparkError(
    'UNSUPPORTED_TYPE',
    `The column \`${path}\` holds a time more than 273,790 years from 1970, which no Date can. ` +
      'Filter it out, or cast the column to a string in `spark.sql`.',
  );
}
