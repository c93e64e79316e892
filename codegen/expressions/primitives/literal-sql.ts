import { raw, sql, type Sql } from '../../sql/sql.js';
import type { DataType } from '../../types/data-type.js';
import { quoted } from './build.js';

export const MILLIS_PER_DAY = 86_400_000;

export function doubleSql(value: number): Sql {
  if (!Number.isFinite(value)) return sql`double(${quoted(String(value))})`;
  return raw(Object.is(value, -0) ? '-0D' : `${value}D`);
}

export function integerSql(value: number | bigint, { kind }: DataType): Sql {
  const suffixes: Partial<Record<DataType['kind'], string>> = { byte: 'Y', short: 'S', int: '' };
  return raw(`${value}${suffixes[kind] ?? 'L'}`);
}

/** The decimal whose digits are `unscaled`, with `scale` of them after the point. */
export function decimalSql(unscaled: bigint, scale: number): Sql {
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, '0');
  const point = digits.length - scale;
  const fraction = scale > 0 ? `.${digits.slice(point)}` : '';
  return raw(`${unscaled < 0n ? '-' : ''}${digits.slice(0, point)}${fraction}BD`);
}

/** A DATE, TIMESTAMP or TIMESTAMP_NTZ literal, which no session time zone can shift. */
export function dateSql(millis: number, { kind }: DataType, micros = 0): Sql {
  const [day = '', time = ''] = new Date(millis).toISOString().slice(0, -1).split('T');
  if (kind === 'date') return sql`DATE ${quoted(day)}`;
  const clock = micros > 0 ? time + String(micros).padStart(3, '0') : time.replace('.000', '');
  return kind === 'timestampNtz'
    ? sql`TIMESTAMP_NTZ ${quoted(`${day} ${clock}`)}`
    : sql`TIMESTAMP ${quoted(`${day} ${clock}Z`)}`;
}
