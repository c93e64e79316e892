import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { t, type CsvOptions, type ErrorCode, type SkippedRows, type Spark } from 'typespark';
import { rejection } from '../../../support/rejection.js';
import { savedFile } from '../../../support/saved-files.js';
import { sharedSpark } from '../../../support/shared-spark.js';
import { withWarnings } from '../../../support/warnings.js';

const Item = t.object({ id: t.int, name: t.string });
const GOOD_ROWS = 30_000;
const late = (ending: string): Buffer =>
  Buffer.concat([
    Buffer.from(`id,name\n${'1,café\n'.repeat(GOOD_ROWS)}`),
    Buffer.from(ending, 'latin1'),
  ]);

describe('CSV that cannot be read as it stands', () => {
  let spark: Spark;
  before(async () => {
    spark = await sharedSpark();
  });
  const csv = <T>(content: string | Uint8Array, options?: CsvOptions<T>) =>
    spark.read.csv(savedFile('my items.csv', content), options);

  const LATE: Record<string, [ending: string, ...words: string[]]> = {
    'a value that does not fit': ['1.5,a\n', '`id`', '"1.5"', 'skipBadRows'],
    'too many fields': ['2,5" a,6" b', 'too many fields (3,', '`name`', '2,5" a,6" b'],
    'bytes that do not decode': ['2,caf\xe9\n', '`name`', '"caf\ufffd"', '`encoding`'],
    'a quote that never closes': ['2,"a\n3,b\n4,c\n', 'quote', '3,b'],
  };
  for (const [fault, [ending, ...words]] of Object.entries(LATE)) {
    it(`finds ${fault} in the last row, under count()`, async () => {
      const { message } = await rejection(
        csv(late(ending), { schema: Item }).count(),
        'MALFORMED_FILE',
      );
      for (const word of ['my items.csv', ...words]) expect(message).to.contain(word);
    });
  }

  it('finds a bad value that a filter on its column would drop', async () => {
    const query = csv('id,name\n1,a\nx,b\n', { schema: Item }).where(item => item.id > 0);
    await rejection(query.select(item => item.name).toArray(), 'MALFORMED_FILE');
  });

  it('takes no rows for titles because a later one looks more like a header', async () => {
    const rows = await csv('name,,size\nbob,x,none\nann,y,1\ncy,z,2\n').toArray();
    expect(rows).to.have.length(3);
    expect(rows[0]).to.deep.equal({ name: 'bob', column2: 'x', size: 'none' });
    const twoExports = csv('id,note\n1,a\nid,name\n2,b\n', { schema: Item });
    await rejection(twoExports.toArray(), 'SCHEMA_MISMATCH');
  });

  it('takes no number beyond the range of FLOAT for an infinity', async () => {
    const schema = t.object({ x: t.float });
    const query = csv('x\n1e40\n1.5\n-Infinity\nNaN\n', { schema, skipBadRows: () => undefined });
    expect(await query.select(row => row.x).toArray()).to.deep.equal([1.5, -Infinity, NaN]);
  });

  it('takes nothing that a cast would round, cut short or misread', async () => {
    const good = ['1', '1.5', '1.25', '2024-01-31', '2024-01-31 10:00:00', 'true'];
    const bad = [
      ['2147483648', '1.5', '1,2,3', '', '1e-30'],
      ['5d', '0x1p3', '1.2.3'],
      ['1.255', '1000', '1e-3', 'NaN'],
      ['2024', '2024-02-30', '2024-01-31 10:00', '2024-1-1 x', '2024-1-1Tx', '1/2/24'],
      ['10:00:00', '2024-01-31 25:00:00', '2024-01-31 13:00 PM'],
      ['maybe'],
    ];
    const rows = bad.flatMap((values, index) =>
      values.map(value => good.with(index, `"${value}"`)),
    );
    const schema = t.object({
      a: t.int,
      b: t.double,
      c: t.decimal(5, 2),
      d: t.date,
      e: t.timestamp,
      f: t.boolean,
    });
    // Enough good values that the quick way to read each column is tried first.
    const plain = Array.from({ length: 200 }, (_, n) => {
      const day = new Date(n * 86_400_000).toISOString();
      return [n, n, n, day.slice(0, 10), day, true];
    });
    const reports: SkippedRows[] = [];
    const content = ['a,b,c,d,e,f', ...plain, ...rows].join('\n');
    const query = csv(content, { schema, skipBadRows: report => reports.push(report) });
    expect(await query.count()).to.equal(plain.length);
    expect(reports.map(report => report.count)).to.deep.equal([rows.length]);
  });

  it('skips every kind of bad row on request, and says how many once', async () => {
    const query = csv(late('x,a\n2,a,b\n3\n4,caf\xe9\n5,e\n'), { schema: Item, skipBadRows: true });
    const [counts, warnings] = await withWarnings(() =>
      Promise.all([query.count(), query.count()]),
    );
    expect(counts).to.deep.equal([GOOD_ROWS + 1, GOOD_ROWS + 1]);
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.contain('Skipped 4 bad rows').and.contain('"x"');
  });

  it('fills short rows only on request', async () => {
    const content = 'a,b,c\n1,2,3\n4,5,6\n7\n';
    const { message } = await rejection(csv(content).count(), 'MALFORMED_FILE');
    expect(message).to.contain('padShortRows');
    const rows = await csv(content, { padShortRows: true }).toArray();
    expect(rows.at(-1)).to.deep.equal({ a: 7, b: null, c: null });
  });

  it('splits a large file, and stops where that cuts a quoted value in two', async () => {
    const row = `1,${'x'.repeat(997)}\n`;
    const path = savedFile('large.csv', `id,name\n${row.repeat(34_000)}2,"a\nb"\n`);
    const skipping = spark.read.csv(path, { schema: Item, skipBadRows: true });
    expect((await rejection(skipping.count(), 'MALFORMED_FILE')).message).to.contain(
      'multiLine: true',
    );
    const inferred = spark.read.csv<{ id: number; name: string }>(path);
    expect(await inferred.where(item => item.id === 2).toArray()).to.deep.equal([
      { id: 2, name: 'a\nb' },
    ]);
  });

  const typed = (type: Parameters<typeof t.array>[0]) => ({ schema: t.object({ a: type }) });
  const REFUSED: [string, string | Uint8Array, CsvOptions<unknown>, ErrorCode, string][] = [
    ['dates in either order', 'a\n01/02/2024\n', typed(t.date), 'AMBIGUOUS_FORMAT', 'dateFormat'],
    [
      '1.234 among semicolons',
      'a;b\n1.234;x\n',
      typed(t.double),
      'AMBIGUOUS_FORMAT',
      'decimalSeparator',
    ],
    ['two likely delimiters', 'a,b;c\nd,e;f\n', {}, 'AMBIGUOUS_FORMAT', 'delimiter'],
    ['a first row of data', '1,a\n2,b\n', {}, 'AMBIGUOUS_FORMAT', 'header: false'],
    [
      'an unknown code page',
      Buffer.from('a\n\xcf\xf0\xe8\xe2\xe5\xf2\n', 'latin1'),
      {},
      'AMBIGUOUS_FORMAT',
      'encoding',
    ],
    [
      'a missing column',
      'id,names\n1,a\n',
      { schema: Item },
      'SCHEMA_MISMATCH',
      'Did you mean `names`',
    ],
    ['an array column', 'a\n1\n', typed(t.array(t.int)), 'UNSUPPORTED_TYPE', 't.string'],
    ['an open quote', 'a,b\n1,"x\n2,"y"\n', {}, 'MALFORMED_FILE', 'Line 2'],
    ['gzip under another name', gzipSync('a\n1\n'), {}, 'MALFORMED_FILE', '.gz'],
    ['too many columns', 'a,'.repeat(100_000), {}, 'MALFORMED_FILE', '4,096'],
    ['an endless line', 'a'.repeat(9 * 2 ** 20), {}, 'MALFORMED_FILE', '8 MiB'],
    [
      'a format with minutes for months',
      'a\nb\n',
      { dateFormat: 'dd/mm/yyyy' },
      'INVALID_ARGUMENT',
      'minute',
    ],
  ];
  for (const [what, content, options, code, advice] of REFUSED) {
    it(`refuses ${what}, and says what to do`, async () => {
      expect((await rejection(csv(content, options).count(), code)).message).to.contain(advice);
    });
  }
});
