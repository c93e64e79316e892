import { expect } from 'chai';
import { Spark } from 'typespark';
import { savedFile, savedFolder } from '../support/saved-files.js';
import { target } from '../support/shared-spark.js';
import { asCsv, asJsonLines } from '../support/text-formats.js';
import { wideTable } from '../support/wide-table.js';

const AS_TEXT = { csv: asCsv, json: asJsonLines };

describe("text files at their limits, with the JVM's usual stack and Spark's usual heap", () => {
  let spark: Spark;
  before(async () => {
    spark = await Spark.connect(target, 'text limits', {
      driverMemory: '1g',
      config: { 'spark.driver.defaultJavaOptions': '', 'spark.sql.analyzer.maxIterations': 100 },
    });
  });
  after(() => spark.close());

  for (const format of ['csv', 'json'] as const) {
    const { schema, rows } = wideTable({ columns: 4096, rows: 3, nested: format === 'json' });
    const read = () => spark.read[format](savedFile('wide', AS_TEXT[format](rows)), { schema });

    it(`filters 4,096 columns of ${format}, writes them and reads them back`, async () => {
      const path = `${savedFolder({})}/out`;
      const wanted = read().where(row => row.id > 0);
      await (format === 'csv'
        ? wanted.writeCsv(path).withHeader().escapeFormulas()
        : wanted.writeJson(path));
      expect(await spark.read[format](path, { schema }).toArray()).to.deep.equal(rows.slice(1));
    });

    it(`joins and caches 4,096 columns of ${format}`, async () => {
      const joined = read().join(
        spark.push([{ id: 1 }]),
        row => row.id,
        other => other.id,
        row => row,
      );
      expect(await joined.cache().toArray()).to.deep.equal([rows[1]]);
    });
  }

  it('infers 4,096 columns of CSV from rows beyond the head', async () => {
    const { rows } = wideTable({ columns: 4096, rows: 20 });
    expect(await spark.read.csv(savedFile('wide.csv', asCsv(rows))).toArray()).to.deep.equal(rows);
  });

  it('reads 8,192 fields of JSON', async () => {
    const item = (count: number) =>
      Object.fromEntries(Array.from({ length: count }, (_, n) => [`key${n}`, n % 2 ? n : 'text']));
    const rows = [{ first: item(4095), others: [item(4095)] }];
    const path = savedFile('fields.json', asJsonLines(rows));
    expect(await spark.read.json(path).toArray()).to.deep.equal(rows);
  });

  it('reads arrays of structs nested 15 deep', async () => {
    const level = (depth: number): Record<string, unknown> =>
      depth < 15 ? { depth, items: [level(depth + 1)] } : { depth };
    const path = savedFile('deep.json', asJsonLines([level(1)]));
    expect(await spark.read.json(path).toArray()).to.deep.equal([level(1)]);
  });
});
