import type { DataType, DecimalType } from '../../types/data-type.js';
import type { Literal } from '../ir/expression.js';
import { MILLIS_PER_DAY } from './literal-sql.js';

/** Whether a column of this type can hold a literal, and gives JavaScript the same value back. */
export function fits(literal: Literal, type: DataType): boolean {
  switch (type.kind) {
    case 'decimal':
      return typeof literal === 'number' && fitsDecimal(literal, type);
    case 'decimalString':
      return typeof literal === 'string' && isDecimalText(literal, type);
    case 'float':
      return typeof literal === 'number' && Object.is(Math.fround(literal), literal);
    case 'date':
      return literal instanceof Date && literal.getTime() % MILLIS_PER_DAY === 0;
    case 'timestampNtz':
      return literal instanceof Date && !Number.isNaN(literal.getTime());
    default:
      return false;
  }
}

function fitsDecimal(value: number, { precision, scale }: DecimalType): boolean {
  if (value === 0) return Object.is(value, 0);
  if (!(Math.abs(value) <= Number.MAX_SAFE_INTEGER)) return false;
  const [mantissa = '', power] = Math.abs(value).toExponential().split('e');
  const wholeDigits = Number(power) + 1;
  const fractionDigits = mantissa.replace('.', '').length - wholeDigits;
  return wholeDigits <= precision - scale && fractionDigits <= scale;
}

/** Whether a decimal reads as this very text. At scale 2, '0.00' does, and '0' and '-0.00' do not. */
function isDecimalText(text: string, { precision, scale }: DecimalType): boolean {
  const match = /^(?!-[0.]*$)-?(?:0|([1-9]\d*))(?:\.(\d+))?$/.exec(text);
  if (!match) return false;
  const [, whole = '', fraction = ''] = match;
  return whole.length <= precision - scale && fraction.length === scale;
}
