import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { t, type JsonOptions, type SkippedRows, type Spark } from 'typespark';
import { rejection } from '../../../support/rejection.js';
import { savedFile, savedFolder, utf16le, windows1252 } from '../../../support/saved-files.js';
import { sharedSpark } from '../../../support/shared-spark.js';

const WRITTEN = [{ name: 'Café €', item_id: 1, tags: ['a'] }, { item_id: 2 }];
const ITEMS = [
  { name: 'Café €', itemId: 1, tags: ['a'] },
  { name: null, itemId: 2, tags: null },
];
const LINES = WRITTEN.map(item => `${JSON.stringify(item)}\n`).join('');
const PRETTY = JSON.stringify(WRITTEN, null, 2);

const FORMS = {
  'lines.jsonl': `\ufeff${LINES.replaceAll('\n', '\r\n \r\n')}`,
  'array.json': JSON.stringify(WRITTEN),
  'pretty.json': `\ufeff${PRETTY}`,
  'objects.json': WRITTEN.map(item => JSON.stringify(item, null, 2)).join('\n'),
  'utf16.jsonl': utf16le(`\ufeff${LINES}`),
  'windows.json': windows1252(PRETTY),
  'zipped.json.gz': gzipSync(PRETTY),
};

const Id = t.object({ id: t.int });

describe('JSON', () => {
  let spark: Spark;
  before(async () => {
    spark = await sharedSpark();
  });
  const json = <T>(content: string | Uint8Array, options?: JsonOptions<T>) =>
    spark.read.json(savedFile('items.json', content), options);

  it('takes the last value of a key that an object repeats, as JSON.parse does', async () => {
    const lines = [
      '{"id":1,"id":2,"size":1,"size":2.5,"at":{"x":1,"x":3}}',
      '{"id":3,"size":4,"at":{"x":5}}',
    ];
    const rows = await spark.read.json(savedFile('repeats.jsonl', lines.join('\n'))).toArray();
    expect(rows).to.have.deep.members(lines.map(line => JSON.parse(line)));
  });

  it('reads lines, arrays and other encodings alike, with missing keys as null', async () => {
    const rows = await spark.read.json(savedFolder({ ...FORMS, 'none.json': '[]' })).toArray();
    expect(rows).to.have.deep.members(Object.keys(FORMS).flatMap(() => ITEMS));
    expect(Object.keys(rows[0])).to.deep.equal(['name', 'itemId', 'tags']);
  });

  it('keeps long ids as text, and keys that differ only in case apart', async () => {
    const rows = await json('{"id":12345678901234567890,"a":1,"A":2,"x.`${y}":3}').toArray();
    expect(rows).to.deep.equal([{ id: '12345678901234567890', a: 1, a2: 2, xY: 3 }]);
  });

  it('matches a schema to keys by name at every depth, and rounds nothing', async () => {
    const schema = t.object({
      orderId: t.bigint,
      total: t.decimalString(30, 10),
      lines: t.array(t.object({ shipDate: t.date, note: t.string.nullable() })),
      counts: t.map(t.int, t.double),
      blob: t.binary,
    });
    const content = `[{"Order ID": 9007199254740993, "total": 12345678901234567890.0123456789, "extra": 1,
      "lines": [{"ship_date": "31/01/2024", "Note": "1.50"}], "counts": {"7": "NaN"}, "blob": "AQI="}]`;
    expect(await json(content, { schema }).toArray()).to.deep.equal([
      {
        orderId: 9007199254740993n,
        total: '12345678901234567890.0123456789',
        lines: [{ shipDate: new Date('2024-01-31'), note: '1.50' }],
        counts: new Map([[7, NaN]]),
        blob: new Uint8Array([1, 2]),
      },
    ]);
  });

  it('finds a key that first appears beyond the head', async () => {
    const schema = t.object({ shipNote: t.string.nullable() });
    const query = json(`${'{"id":1}\n'.repeat(20_000)}{"ShipNote":"late"}`, { schema });
    expect(await query.where(row => row.shipNote !== null).count()).to.equal(1);
  });

  it('names the file, the key and the value that does not fit, under count()', async () => {
    const schema = t.object({ lines: t.array(t.object({ price: t.double })) });
    const query = json('{"lines":[{"price":1},{"price":"free"}]}', { schema });
    const { message } = await rejection(query.count(), 'MALFORMED_FILE');
    expect(message).to.contain('items.json').and.contain('`lines[].price`').and.contain('"free"');
  });

  it('names the key or the value of a map that does not fit', async () => {
    const schema = t.object({ counts: t.map(t.int, t.object({ n: t.int })).nullable() });
    const counts = [{ 1: { n: 2 } }, null, { x: { n: 2 } }, { 1: { n: 'y' } }];
    const reports: SkippedRows[] = [];
    const content = counts.map(each => JSON.stringify({ counts: each })).join('\n');
    const query = json(content, { schema, skipBadRows: report => reports.push(report) });
    expect(await query.toArray()).to.deep.equal([
      { counts: new Map([[1, { n: 2 }]]) },
      { counts: null },
    ]);
    expect(reports[0].examples[0]).to.contain('`counts (key)` has "x"');
    expect(reports[0].examples[1]).to.contain('`counts[].n` has "y"');
  });

  it('reports a broken line without a schema too, and never as a column', async () => {
    const { message } = await rejection(json('{"id":1}\n{"id":\n').toArray(), 'MALFORMED_FILE');
    expect(message).to.contain('{"id":').and.not.contain('_corrupt_record');
  });

  it('skips every kind of bad row on request', async () => {
    const bad = [
      '{"id":',
      '{"id":2}{"id":3}',
      '{"id":2} x',
      '{"id":2}}{"id":3}',
      '7',
      'null',
      '{}',
      '{"id":1.5}',
      '{"id":[1]}',
    ];
    const good = Buffer.from(['{"id":1,"note":"é"}', ...bad, ''].join('\n'));
    const content = Buffer.concat([good, windows1252('{"id":4,"note":"é"}')]);
    const reports: SkippedRows[] = [];
    const query = json(content, { schema: Id, skipBadRows: report => reports.push(report) });
    expect(await query.toArray()).to.deep.equal([{ id: 1 }]);
    expect(reports.map(report => report.count)).to.deep.equal([bad.length + 1]);
  });

  it('refuses a broken array as a whole, saying where if it is small', async () => {
    const small = await rejection(json('[\n{"id":1},\n]').count(), 'MALFORMED_FILE');
    expect(small.message).to.match(/line [23]/);
    const cutShort = json(`[${'{"id":1},'.repeat(20_000)}{"id"`, { schema: Id, skipBadRows: true });
    expect((await rejection(cutShort.count(), 'MALFORMED_FILE')).message).to.contain(
      'not valid JSON',
    );
  });

  it("passes Spark's syntax options on", async () => {
    const query = json('// ids\n[{"id":1}]', { schema: Id, sparkOptions: { allowComments: true } });
    expect(await query.toArray()).to.deep.equal([{ id: 1 }]);
  });

  it('reads back what it writes', async () => {
    const schema = t.object({
      text: t.string.nullable(),
      x: t.double,
      at: t.timestamp,
      on: t.date,
    });
    const [at, on] = [new Date('1500-06-01T01:02:03.456Z'), new Date('2024-02-29')];
    const rows = [
      { text: '', x: NaN, at, on },
      { text: null, x: -Infinity, at, on },
      { text: ' "\n\u2028\ufffd😀', x: 1e-7, at, on },
    ];
    const path = `${savedFolder({})}/out`;
    await spark.push(rows, { schema }).writeJson(path);
    expect(await spark.read.json(path, { schema }).toArray()).to.have.deep.members(rows);
  });
});
