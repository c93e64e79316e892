import { deepStrictEqual } from 'node:assert';
import { expect } from 'chai';
import fc from 'fast-check';
import { types, type Field, type Slot } from '../../../codegen/types/data-type.js';
import { frame, unframe } from '../../../runtime/rows/arrow/frames.js';
import { readBatches } from '../../../runtime/rows/arrow/read-batches.js';
import { writeBatch } from '../../../runtime/rows/arrow/write-batch.js';
import { TypeMismatch } from '../../../runtime/rows/schema/type-mismatch.js';
import { t } from '../../../runtime/rows/schema/t.js';
import { rejection } from '../../support/rejection.js';
import { typedRows } from '../../support/typed-rows.js';

const column = (slot: Slot): Field => ({ ...slot, name: 'c', property: 'c' });

function roundTrip(values: unknown[], written: Slot, read = written): unknown[] {
  const [batch] = readBatches(writeBatch([column(written)], [values]), [column(read)]);
  return Array.from({ length: batch.length }, (_, row) => batch.columns[0](row));
}

describe('Arrow', () => {
  it('gives back any typed rows', () => {
    const survives = fc.property(typedRows(6), ({ schema, rows }) => {
      deepStrictEqual(roundTrip(rows, schema.slot), rows);
    });
    fc.assert(survives, { numRuns: 500, seed: 1 });
  });

  it('reads a decimal as the double that its digits parse to, unless that rounds a whole one', () => {
    const digits = fc.integer({ min: 1, max: 37 }).chain(length => {
      const limit = 10n ** BigInt(length);
      return fc.bigInt({ min: -limit, max: limit });
    });
    const isNearest = fc.property(digits, fc.integer({ min: 0, max: 38 }), (unscaled, scale) => {
      const text = `${unscaled}e-${scale}`;
      const read = () =>
        roundTrip([text], t.decimalString(38, scale).slot, t.decimal(38, scale).slot);
      if (scale > 0 || Number.isSafeInteger(Number(text)))
        expect(read()).to.deep.equal([Number(text)]);
      else expect(read).to.throw('UNSAFE_INTEGER');
    });
    fc.assert(isNearest, { numRuns: 2000, seed: 1 });
  });

  it('takes the noise of floating point off a decimal', () => {
    expect(roundTrip([0.1 + 0.2, 1.1 * 3], t.decimal(4, 2).slot)).to.deep.equal([0.3, 3.3]);
  });

  it('reads 64-bit integers as numbers up to the last safe one', async () => {
    const safe = [2n ** 53n - 1n, 1n - 2n ** 53n, 2n ** 31n, -(2n ** 32n)];
    expect(roundTrip(safe, t.bigint.slot, t.long.slot)).to.deep.equal(safe.map(Number));
    for (const unsafe of [2n ** 53n, -(2n ** 53n) - 1n, -(2n ** 63n)]) {
      const read = () => roundTrip([unsafe], t.bigint.slot, t.long.slot);
      expect((await rejection(read, 'UNSAFE_INTEGER')).message).to.include(String(unsafe));
    }
  });

  it('reads text that spans, ends with or follows a block that is decoded at once', () => {
    const length = fc.oneof(fc.nat(3), fc.constantFrom(2 ** 13, 2 ** 14 - 1, 2 ** 14, 40_000));
    const text = fc
      .tuple(length, fc.constantFrom('', '', 'é', '😀'))
      .map(([size, end]) => 'abcdefg'.repeat(size).slice(0, size) + end);
    const survives = fc.property(fc.array(text, { minLength: 1 }), texts => {
      deepStrictEqual(roundTrip(texts, t.string.slot), texts);
    });
    fc.assert(survives, { numRuns: 200, seed: 1 });
  });

  it('keeps a tuple an array', () => {
    const { type } = t.object({ 0: t.int, 1: t.string }).slot;
    const tuple = { type: { ...type, tuple: true as const }, nullable: false };
    expect(roundTrip([[1, 'a']], tuple)).to.deep.equal([[1, 'a']]);
  });

  it('does not join the halves of a surrogate pair across rows', () => {
    expect(roundTrip(['\ud83d', '\ude00'], t.string.slot)).to.deep.equal(['\ufffd', '\ufffd']);
  });

  it('refuses a column whose type is not the expected one', async () => {
    const expected = { type: types.string, nullable: true };
    await rejection(() => roundTrip([1], t.int.slot, expected), 'SCHEMA_MISMATCH');
  });

  for (const [what, schema, value, path] of [
    ['a fraction as an integer', t.long, 1.5, ''],
    ['an int out of range', t.int, 2 ** 31, ''],
    ['an unsafe long', t.long, 2 ** 53, ''],
    ['a bigint out of range', t.bigint, 2n ** 63n, ''],
    ['a numeric string as a number', t.double, '1', ''],
    ['a float that overflows', t.float, 1e39, ''],
    ['a decimal with more places', t.decimal(5, 2), 1.005, ''],
    ['a decimal with more digits', t.decimal(5, 2), 1000, ''],
    ['NaN as a decimal', t.decimal(5, 2), NaN, ''],
    ['text that is no decimal', t.decimalString(5, 2), '.', ''],
    ['a time of day as a date', t.date, new Date(1), ''],
    ['an invalid Date', t.timestamp, new Date(NaN), ''],
    ['a hole in an array', t.array(t.int), new Array(1), '[0]'],
    ['a null map key', t.map(t.int, t.int), new Map([[null, 1]]), '.keys()'],
    ['a wrong map value', t.map(t.string, t.int), new Map([['k', '1']]), '.get("k")'],
    ['a missing property', t.object({ constructor: t.int }), {}, '.constructor'],
    ['an unknown property', t.object({}), { 'a b': 1 }, '["a b"]'],
    ['a Set as an object', t.object({}), new Set([1]), ''],
  ] as const) {
    it(`refuses ${what}, and says where`, () => {
      const fields = [column(t.int.slot), column(schema.nullable().slot)];
      const write = () =>
        writeBatch(fields, [
          [1, 2],
          [null, value],
        ]);
      expect(write).to.throw(TypeMismatch).that.includes({ row: 1, column: 1, path });
    });
  }

  it('finds frames wherever their bytes are cut', async () => {
    const contents = ['first', '', 'x'.repeat(1000)].map(text => Buffer.from(text));
    const bytes = Buffer.concat(await Promise.all(contents.map(frame)));
    for (const size of [1, 3, 17, bytes.length]) {
      const found = [];
      const chunks = async function* () {
        for (let at = 0; at < bytes.length; at += size)
          yield bytes.toString('base64', at, at + size);
      };
      for await (const content of unframe(chunks())) found.push(content);
      expect(found).to.deep.equal(contents);
    }
  });
});
