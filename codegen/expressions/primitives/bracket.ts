import { sql, type Sql } from '../../sql/sql.js';
import { isWideInteger, types, type DataType, type DecimalType } from '../../types/data-type.js';
import { dateSql, decimalSql, doubleSql, integerSql, MILLIS_PER_DAY } from './literal-sql.js';
import { VALID_TIME } from './time.js';

/**
 * Where a constant falls among the values that a column can hold, as literals of the column's own
 * type. Parquet skips rows only by a comparison that leaves the column uncast.
 */
export interface Bracket {
  /** The least value that JavaScript reads as at least the constant, if there is one. */
  readonly atLeast: Sql | undefined;
  /** The greatest value that JavaScript reads as at most the constant, if there is one. */
  readonly atMost: Sql | undefined;
  /** How many values JavaScript reads as the constant itself. */
  readonly equal: 'none' | 'one' | 'several';
}

const INTEGER_BITS: Partial<Record<DataType['kind'], bigint>> = { byte: 8n, short: 16n, int: 32n };

/** Brackets a number other than NaN. For a date type the number is a time in milliseconds. */
export function bracket(type: DataType, constant: number | bigint): Bracket {
  const value = Number(constant);
  switch (type.kind) {
    case 'double':
    case 'float':
      return floatBracket(type, value);
    case 'decimal':
      return isWideInteger(type)
        ? steps(constant, 10n ** BigInt(type.precision) - 1n, integer => decimalSql(integer, 0))
        : decimalBracket(type, value);
    case 'date':
      return steps(value / MILLIS_PER_DAY, BigInt(VALID_TIME.max / MILLIS_PER_DAY), day =>
        dateSql(Number(day) * MILLIS_PER_DAY, type),
      );
    case 'timestamp':
    case 'timestampNtz': {
      const limit = BigInt(VALID_TIME.max);
      const first = steps(value, limit, millis => dateSql(Number(millis), type));
      const last = steps(value, limit, millis => dateSql(Number(millis), type, 999));
      return { ...first, atMost: last.atMost, equal: first.equal === 'one' ? 'several' : 'none' };
    }
    default: {
      const limit = 1n << ((INTEGER_BITS[type.kind] ?? 64n) - 1n);
      // Spark narrows an INT literal to a smaller column by itself.
      const written = type.kind in INTEGER_BITS ? types.int : type;
      return steps(constant, limit - 1n, integer => integerSql(integer, written), -limit);
    }
  }
}

/** Brackets a number among the integers from `min` to `max`. */
function steps(
  value: number | bigint,
  max: bigint,
  write: (step: bigint) => Sql,
  min = -max,
): Bracket {
  const rounded = (round: (value: number) => number): bigint => {
    if (value > max) return max + 1n;
    if (value < min) return min - 1n;
    return typeof value === 'bigint' ? value : BigInt(round(value));
  };
  return between(rounded(Math.ceil), rounded(Math.floor), min, max, write);
}

function between(
  first: bigint,
  last: bigint,
  min: bigint,
  max: bigint,
  write: (step: bigint) => Sql,
): Bracket {
  const atLeast = first < min ? min : first;
  const atMost = last > max ? max : last;
  return {
    atLeast: atLeast > max ? undefined : write(atLeast),
    atMost: atMost < min ? undefined : write(atMost),
    equal: atLeast > atMost ? 'none' : atLeast === atMost ? 'one' : 'several',
  };
}

function decimalBracket({ precision, scale }: DecimalType, value: number): Bracket {
  const max = 10n ** BigInt(precision) - 1n;
  const firstThat = (passes: (read: number) => boolean): bigint => {
    let [low, high] = [-max, max + 1n];
    while (low < high) {
      const middle = (low + high) >> 1n;
      if (passes(Number(`${middle}e-${scale}`))) high = middle;
      else low = middle + 1n;
    }
    return low;
  };
  const first = firstThat(read => read >= value);
  const last = firstThat(read => read > value) - 1n;
  return between(first, last, -max, max, unscaled => decimalSql(unscaled, scale));
}

function floatBracket({ kind }: DataType, value: number): Bracket {
  const write = (bound: number): Sql =>
    kind === 'float' ? sql`float(${doubleSql(bound)})` : doubleSql(bound);
  // Spark takes the two zeros as equal, but Parquet's dictionary filter does not.
  if (value === 0) return { atLeast: write(-0), atMost: write(0), equal: 'several' };
  const nearest = kind === 'float' ? Math.fround(value) : value;
  if (nearest === value) return { atLeast: write(value), atMost: write(value), equal: 'one' };

  const float = Float32Array.of(nearest);
  const bits = new Int32Array(float.buffer);
  bits.set([(bits[0] ?? 0) + (Math.abs(nearest) < Math.abs(value) ? 1 : -1)]);
  const neighbours = [nearest, ...float];
  return {
    atLeast: write(Math.max(...neighbours)),
    atMost: write(Math.min(...neighbours)),
    equal: 'none',
  };
}
