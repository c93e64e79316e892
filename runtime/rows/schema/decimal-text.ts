import type { DecimalType } from '../../../codegen/types/data-type.js';

/** A double holds this many digits. Any beyond are the noise of sums such as `0.1 + 0.2`. */
const SURE_DIGITS = 15;

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d{1,3}))?$/i;

/** A decimal without its point (12.5 at scale 2 is 1250), or undefined if digits would be lost. */
export function unscaled(value: number | string, type: DecimalType): bigint | undefined {
  const exact = parse(String(value), type);
  return typeof value === 'number' ? (exact ?? parse(value.toPrecision(SURE_DIGITS), type)) : exact;
}

/** The reverse of `unscaled`, with every digit of the scale: `12.50`. */
export function decimalText(digits: bigint, scale: number): string {
  const text = (digits < 0n ? -digits : digits).toString().padStart(scale + 1, '0');
  const pointed = scale === 0 ? text : `${text.slice(0, -scale)}.${text.slice(-scale)}`;
  return digits < 0n ? `-${pointed}` : pointed;
}

function parse(text: string, { precision, scale }: DecimalType): bigint | undefined {
  const parts = DECIMAL.exec(text);
  if (!parts) return undefined;
  const [, sign = '', whole = '', fraction = '', exponent = '0'] = parts;
  const shift = scale + Number(exponent) - fraction.length;
  const all = whole + fraction;
  if (shift < 0 && /[1-9]/.test(all.slice(shift))) return undefined;
  const digits = (shift < 0 ? all.slice(0, shift) : all + '0'.repeat(shift)).replace(/^0+/, '');
  return digits.length > precision ? undefined : BigInt(`${sign}0${digits}`);
}
