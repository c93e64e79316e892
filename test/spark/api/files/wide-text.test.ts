import { expect } from 'chai';
import { t, type CsvOptions, type SkippedRows, type Spark } from 'typespark';
import { rejection } from '../../../support/rejection.js';
import { savedFile, savedFolder, utf16le } from '../../../support/saved-files.js';
import { sharedSpark } from '../../../support/shared-spark.js';
import { asCsv, asJsonLines } from '../../../support/text-formats.js';
import { withWarnings } from '../../../support/warnings.js';
import { wideTable, type WideRow } from '../../../support/wide-table.js';

const MOST_COLUMNS = 4096;

describe('wide text files', () => {
  let spark: Spark;
  before(async () => {
    spark = await sharedSpark();
  });

  describe('CSV', () => {
    const { schema, rows } = wideTable();
    const clean = asCsv(rows);
    const csv = (content: string | Uint8Array, options?: CsvOptions<WideRow>) =>
      spark.read.csv<WideRow>(savedFile('wide.csv', content), options);

    const FORMS: Record<string, [string | Uint8Array, CsvOptions<WideRow>?]> = {
      'with no options': [clean],
      'with a word for null, byte by byte': [
        asCsv(rows, { missing: 'NA' }),
        { nullValue: 'NA', encoding: 'utf-8' },
      ],
      'in UTF-16 below a title, with short rows allowed': [
        utf16le(`\ufeffExport\n\n${asCsv(rows, { delimiter: '\t' })}`.replaceAll('\n', '\r\n')),
        { padShortRows: true },
      ],
    };
    for (const [form, [content, options]] of Object.entries(FORMS)) {
      it(`is read ${form}, with a schema and without`, async () => {
        expect(await csv(content, { ...options, schema }).toArray()).to.deep.equal(rows);
        expect(await csv(content, options).toArray()).to.deep.equal(rows);
      });
    }

    it('lets a late row decide the types of several columns', async () => {
      const many = wideTable({ rows: 400 }).rows;
      const last = { ...many[0], id: 400, count2: 0.5, count10: '1\u001f2', day62: 'never' };
      const query = csv(asCsv([...many, last])).where(row => row.id === 400);
      const [found, warnings] = await withWarnings(() => query.toArray());
      expect(found).to.deep.equal([last]);
      expect(warnings.join()).to.contain('`count10`');
    });

    it('names the first bad column of each row, and skips those rows on request', async () => {
      const bad = [
        { ...rows[0], serial13: 'x', count58: 'y' },
        { ...rows[0], seenAt56: null },
        { ...rows[0], name49: 'caf\ufffd' },
      ];
      const content = Buffer.from(asCsv([...rows, ...bad]));
      content.fill(0xff, content.indexOf('\ufffd'), content.indexOf('\ufffd') + 3);
      const reports: SkippedRows[] = [];
      const query = csv(content, { schema, skipBadRows: report => reports.push(report) });
      expect(await query.toArray()).to.deep.equal(rows);
      const [misfit, absent, damaged] = reports[0].examples;
      expect(reports[0].count).to.equal(3);
      expect(misfit).to.contain('column `serial13` has "x", which does not fit BIGINT. Correct');
      expect(absent).to.contain('column `seenAt56` has no value in some row');
      expect(damaged).to.match(/column `name49` has "caf\ufffd+", which has bytes that are not/);
    });

    it('checks every column under a query that uses one', async () => {
      const query = csv(asCsv([...rows, { ...rows[0], day62: 'never' }]), { schema });
      const { message } = await rejection(query.where(row => row.id > 1).count(), 'MALFORMED_FILE');
      expect(message).to.contain('`day62`').and.contain('"never"');
    });

    it('is filtered, joined, cached, written by partition and read back', async () => {
      const path = `${savedFolder({})}/out`;
      const wide = csv(clean, { schema });
      const wanted = wide.where(row => row.id > 0).cache();
      await wanted
        .join(
          wide,
          row => row.id,
          other => other.id + 1,
          row => row,
        )
        .writeCsv(path)
        .withHeader()
        .escapeFormulas()
        .partitionBy(row => row.id);
      expect(await spark.read.csv(path, { schema }).toArray()).to.have.deep.members(rows.slice(1));
    });

    it('has at most 4,096 columns', async () => {
      const widest = wideTable({ columns: MOST_COLUMNS, rows: 2 }).rows;
      expect(await csv(asCsv(widest)).toArray()).to.deep.equal(widest);
      const wider = csv(asCsv([{ ...widest[0], more: 1 }]));
      expect((await rejection(wider.count(), 'MALFORMED_FILE')).message).to.contain('4,096');
      const together = savedFolder({ 'a.csv': asCsv(widest), 'b.csv': 'id,more\n1,2\n' });
      const { message } = await rejection(spark.read.csv(together).count(), 'MALFORMED_FILE');
      expect(message).to.contain('4,096');
    });
  });

  describe('JSON', () => {
    const { schema, rows } = wideTable({ nested: true });
    const saved = (content: readonly Record<string, unknown>[]) =>
      savedFile('wide.json', asJsonLines(content));
    /** Without a schema, dates stay text. */
    const asWritten = (content: unknown): unknown => JSON.parse(JSON.stringify(content));

    it('is read with a schema and without', async () => {
      expect(await spark.read.json(saved(rows), { schema }).toArray()).to.deep.equal(rows);
      expect(await spark.read.json(saved(rows)).toArray()).to.deep.equal(asWritten(rows));
    });

    it('is filtered, written by partition and read back', async () => {
      const path = `${savedFolder({})}/out`;
      const wanted = spark.read.json(saved(rows), { schema }).where(row => row.id > 0);
      await wanted.writeJson(path).partitionBy(row => row.id);
      expect(await spark.read.json(path, { schema }).toArray()).to.have.deep.members(rows.slice(1));
    });

    it('reads arrays of wide structs, and names the key of each bad value in them', async () => {
      const Batch = t.object({ first: t.array(schema), second: t.array(schema).nullable() });
      const good = [
        { first: rows, second: null },
        { first: [], second: rows },
      ];
      const bad = [
        { first: rows, second: [{ ...rows[0], home20: { city: 'a', floor: 1.5 } }] },
        { first: [{ ...rows[0], home30: { floor: 1 } }] },
        { first: [{ ...rows[0], home40: null }] },
        { first: [{ ...rows[0], tags49: ['a', null] }] },
        { first: [null] },
      ];
      const reports: SkippedRows[] = [];
      const options = { schema: Batch, skipBadRows: (report: SkippedRows) => reports.push(report) };
      const query = spark.read.json(saved([...good, ...bad]), options);
      expect(await query.toArray()).to.deep.equal(good);
      expect(reports[0].examples.map(text => /column (.*?)[,.] /.exec(text)?.[1])).to.deep.equal([
        '`second[].home20.floor` has "1.5"',
        '`first[].home30.city` has no value in some row',
        '`first[].home40` has no value in some row',
        '`first[].tags49[]` has no value in some row',
        '`first[]` has no value in some row',
      ]);
    });

    it('reads structs nested 30 deep', async () => {
      const level = (depth: number): Record<string, unknown> => ({
        count: depth,
        sizes: [depth + 0.5],
        ...(depth < 30 && { inner: level(depth + 1) }),
      });
      const content = [level(1), { ...level(1), inner: { ...level(2), inner: null } }];
      expect(await spark.read.json(saved(content)).toArray()).to.deep.equal(content);
    });

    it('refuses an object whose keys are data, and reads it as a map', async () => {
      const scores = new Map(Array.from({ length: 8192 }, (_, n) => [`user${n}`, n]));
      const path = saved([{ scores: Object.fromEntries(scores) }]);
      const { message } = await rejection(spark.read.json(path).count(), 'MALFORMED_FILE');
      expect(message).to.contain('8,192').and.contain('`t.map`');
      const asMap = t.object({ scores: t.map(t.string, t.int) });
      expect(await spark.read.json(path, { schema: asMap }).toArray()).to.deep.equal([{ scores }]);
    });

    it('has at most 4,096 columns', async () => {
      const widest = wideTable({ columns: MOST_COLUMNS, rows: 2, nested: true }).rows;
      expect(await spark.read.json(saved(widest)).toArray()).to.deep.equal(asWritten(widest));
      const wider = spark.read.json(saved([{ ...widest[0], more: 1 }]));
      expect((await rejection(wider.count(), 'MALFORMED_FILE')).message).to.contain('4,096');
    });
  });
});
