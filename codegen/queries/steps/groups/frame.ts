import { TypesparkError, type ErrorSite } from '../../../errors/typespark-error.js';
import { expression, type Expression } from '../../../expressions/ir/expression.js';
import { numeric } from '../../../expressions/primitives/compare.js';
import { castSql, toDouble } from '../../../expressions/primitives/convert.js';
import { isInteger, jsTypeOf, types, type DataType } from '../../../types/data-type.js';
import type { WindowFrame } from '../../plan/plan.js';

/** Spark adds a distance in the type of the key, and a BIGINT near its limit would overflow. */
const WIDER_THAN_BIGINT: DataType = { kind: 'decimal', precision: 20, scale: 0 };

const SUFFIXES: Partial<Record<DataType['kind'], string>> = {
  double: 'D',
  long: 'L',
  decimal: 'BD',
};

/** Whether a frame is given by distances between the values of a key. */
export function isMeasured(frame: WindowFrame | undefined): frame is WindowFrame {
  return (
    frame?.unit === 'range' && [frame.from, frame.to].some(end => Number.isFinite(end) && end !== 0)
  );
}

/** The key of such a frame, in a type to which Spark adds the distances as JavaScript would. */
export function measuredKey(
  keys: readonly Expression[],
  { from, to }: WindowFrame,
  site: ErrorSite,
): Expression {
  const [key, ...others] = keys;
  if (
    !key ||
    others.length > 0 ||
    !['number', 'bigint', 'Date', 'null'].includes(jsTypeOf(key.type))
  ) {
    throw new TypesparkError(
      'INVALID_QUERY',
      '`rangeBetween` needs the window to be ordered by exactly one number or Date.',
      { site },
    );
  }
  const number = numeric(key);
  const areWhole = [from, to].every(end => !Number.isFinite(end) || Number.isSafeInteger(end));
  if (number.type.kind === 'bigint' && !areWhole) {
    throw new TypesparkError('TYPE_MISMATCH', '`rangeBetween` on bigints needs whole distances.', {
      site,
    });
  }
  const as = (type: DataType): Expression =>
    expression(castSql(number, type), type, number.nullable);
  if (number.type.kind === 'bigint') return as(WIDER_THAN_BIGINT);
  return areWhole && isInteger(number.type) ? as(types.long) : toDouble(number);
}

export function frameText({ unit, from, to }: WindowFrame, key: Expression | undefined): string {
  const suffix = (key && SUFFIXES[key.type.kind]) ?? '';
  const edge = (position: number): string => {
    if (position === 0) return 'CURRENT ROW';
    const distance = Number.isFinite(position) ? `${Math.abs(position)}${suffix}` : 'UNBOUNDED';
    return `${distance} ${position < 0 ? 'PRECEDING' : 'FOLLOWING'}`;
  };
  return `${unit.toUpperCase()} BETWEEN ${edge(from)} AND ${edge(to)}`;
}
