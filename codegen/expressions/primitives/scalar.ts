import type { Primitive } from '../../analysis/captured.js';
import { raw, type Sql } from '../../sql/sql.js';
import { types, type DataType } from '../../types/data-type.js';
import { ALWAYS_NULL, ALWAYS_UNDEFINED } from '../ir/absence.js';
import { expression, type Expression } from '../ir/expression.js';
import { decline } from '../ir/untranslatable.js';
import { INT } from './bounds.js';
import { NULL, quoted } from './build.js';
import { castSql } from './convert.js';
import { throwSql } from './failure.js';
import { dateSql, doubleSql, integerSql } from './literal-sql.js';
import { unitText } from './units.js';

/** A value that is the same for every row. A whole number is an INT or a BIGINT. */
export function literal(value: Primitive | Date): Expression {
  const of = (text: Sql, type: DataType): Expression => ({
    ...expression(text, type, false),
    constant: { value },
  });
  switch (typeof value) {
    case 'boolean':
      return of(raw(String(value)), types.boolean);
    case 'string':
      return {
        ...of(quoted(value), types.string),
        narrow: unitText(value) === value,
        units: value.isWellFormed() ? undefined : quoted(unitText(value)),
      };
    case 'number': {
      if (!Number.isSafeInteger(value) || Object.is(value, -0)) {
        return of(doubleSql(value), types.double);
      }
      const type = value >= INT.min && value <= INT.max ? types.int : types.long;
      return of(integerSql(value, type), type);
    }
    case 'bigint':
      if (BigInt.asIntN(64, value) !== value) decline('a bigint of more than 64 bits');
      return of(integerSql(value, types.bigint), types.bigint);
    default: {
      if (!value) {
        const absence = value === null ? ALWAYS_NULL : ALWAYS_UNDEFINED;
        return { ...NULL, constant: { value }, absence };
      }
      const time = value.getTime();
      const text = Number.isNaN(time) ? invalidDateSql() : dateSql(time, types.timestamp);
      return { ...of(text, types.timestamp), time: literal(time) };
    }
  }
}

export function invalidDateSql(): Sql {
  return castSql(throwSql('Spark has no value for an Invalid Date.'), types.timestamp);
}

/** The value of a constant string. */
export function knownText({ constant }: Expression): string | undefined {
  return typeof constant?.value === 'string' ? constant.value : undefined;
}

/** The value of a constant number. */
export function knownNumber({ constant }: Expression): number | undefined {
  return typeof constant?.value === 'number' ? constant.value : undefined;
}
