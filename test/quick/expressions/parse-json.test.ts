import { expect } from 'chai';
import { parseJson, t, type Schema } from 'typespark';
import { rejection } from '../../support/rejection.js';

describe('`parseJson` outside a query', () => {
  const Click = t.object({ userId: t.int, note: t.string.nullable() });

  it('ignores other keys, and has null for an absent one that may be null', () => {
    expect(parseJson('{"x":[1],"userId":7}', Click)).to.deep.equal({ userId: 7, note: null });
    expect(parseJson('{}', t.object({ constructor: t.int.nullable() }))).to.deep.equal({
      constructor: null,
    });
  });

  it('finds keys as the columns of a file are found', () => {
    expect(parseJson('{"user_id":7}', Click)?.userId).to.equal(7);
    expect(parseJson('{"user_id":7,"userId":8}', Click)?.userId).to.equal(8);
    expect(parseJson('{"$":1}', t.object({ n: t.int.column('$') }))).to.deep.equal({ n: 1 });
  });

  const fits: [string, Schema<unknown>, unknown][] = [
    ['-0', t.int, 0],
    ['0.1', t.float, Math.fround(0.1)],
    ['0.30000000000000004', t.decimal(5, 2), 0.3],
    [
      '["1.5", 12345678901234567.89, 1e2]',
      t.array(t.decimalString(20, 2)),
      ['1.50', '12345678901234567.89', '100.00'],
    ],
    [
      '{"s":"\\"1\\\\", "n":[9223372036854775807, "-5", null]}',
      t.object({ s: t.string, n: t.array(t.bigint.nullable()) }),
      { s: '"1\\', n: [2n ** 63n - 1n, -5n, null] },
    ],
    ['{"1":9007199254740993}', t.map(t.int, t.bigint), new Map([[1, 2n ** 53n + 1n]])],
    ['"2024-02-29"', t.date, new Date('2024-02-29')],
    ['"2024-02-29 10:00"', t.timestamp, new Date('2024-02-29T10:00Z')],
    ['"0099-02-28T10:00:00.123456+0130"', t.timestamp, new Date('0099-02-28T08:30:00.123Z')],
    ['"AQI="', t.binary, new Uint8Array([1, 2])],
  ];
  for (const [text, schema, value] of fits) {
    it(`reads ${text}`, () => expect(parseJson(text, schema)).to.deep.equal(value));
  }

  it('gives null for what is not JSON or does not fit', () => {
    const misfits: [Schema<unknown>, (string | null | undefined)[]][] = [
      [Click, [null, undefined, '', '{', 'null', '[]', '7', '{}', '{"userId":"7"}']],
      [Click, ['{"userId":1,"note":2}', '{"user_id":1,"UserID":2}']],
      [t.int, ['1.5', '2147483648', 'true']],
      [t.long, ['9007199254740993']],
      [t.bigint, ['9223372036854775808', '1.5', '""', '01']],
      [t.decimal(3, 1), ['0.25', '100']],
      [t.decimalString(3, 1), ['0.25', '"a"']],
      [t.date, ['"2023-02-29"', '"2024-01-01T10:00Z"', '"1/2/2024"', '0']],
      [t.timestamp, ['"2024-01-01T25:00Z"']],
      [t.binary, ['"a"', '"a b"']],
      [t.array(t.int), ['[1,null]', '{}']],
      [t.map(t.int, t.int), ['{"a":1}', '[]']],
    ];
    for (const [schema, texts] of misfits) {
      for (const text of texts) expect(parseJson(text, schema), String(text)).to.equal(null);
    }
  });

  it('refuses what is not a schema', async () => {
    const mistake = () => parseJson('{}', { id: t.int } as never);
    expect((await rejection(mistake, 'INVALID_ARGUMENT')).message).to.include('made with `t`');
  });
});
