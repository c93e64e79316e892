import { copyFileSync, readdirSync } from 'node:fs';
import { expect } from 'chai';
import { Spark, t } from 'typespark';
import { startCluster, type Cluster } from '../support/cluster.js';
import { writtenByPython } from '../support/python-files.js';
import { scratchFolder } from '../support/scratch.js';
import { sharedSpark } from '../support/shared-spark.js';
import { wideTable } from '../support/wide-table.js';

describe('Parquet and ORC at their limits', () => {
  let spark: Spark;
  before(async () => {
    spark = await sharedSpark();
  });

  for (const [format, write] of [
    ['parquet', 'writeParquet'],
    ['orc', 'writeOrc'],
  ] as const) {
    it(`writes and reads 4,096 columns of ${format}`, async () => {
      const { schema, rows } = wideTable({ columns: 4096, rows: 2 });
      const path = `${scratchFolder()}/wide`;
      await spark.push(rows, { schema })[write](path);
      for (const options of [{}, { schema }]) {
        expect(await spark.read[format](path, options).toArray()).to.have.deep.members(rows);
      }
    });
  }

  it('finds one odd file among 6,000', async () => {
    async function fileOf(n: number, type: typeof t.long): Promise<string> {
      const path = `${scratchFolder()}/one`;
      await spark
        .push([{ n }], { schema: t.object({ n: type }) })
        .coalesce(1)
        .writeParquet(path);
      return `${path}/${readdirSync(path).find(name => name.startsWith('part-'))}`;
    }
    const [whole, fraction] = [await fileOf(1, t.long), await fileOf(2.5, t.double)];
    const folder = scratchFolder();
    const name = (number: number) => `${folder}/${String(number).padStart(4, '0')}.parquet`;
    for (let number = 0; number < 6000; number++) {
      copyFileSync(number === 1 ? fraction : whole, name(number));
    }
    expect(await spark.read.parquet<{ n: number }>(folder).sum(r => r.n)).to.equal(6001.5);
  });
});

describe('Parquet and ORC on HDFS', () => {
  let cluster: Cluster;
  let spark: Spark;
  before(async () => {
    cluster = await startCluster();
    spark = await Spark.connect(cluster.url, 'files');
  });
  after(async () => {
    await spark?.close();
    await cluster?.close();
  });

  it('reads files that differ, under text keys', async () => {
    for (const [format, write] of [
      ['parquet', 'writeParquet'],
      ['orc', 'writeOrc'],
    ] as const) {
      const path = `${cluster.hdfs}/my data/${format}`;
      for (const query of [
        spark.sql<{ zip: string }>`select 1L as n, '1' as zip`,
        spark.sql<{ zip: string }>`select 2.5D as n, '2' as zip`,
      ]) {
        await query[write](path)
          .partitionBy(r => r.zip)
          .append();
      }
      expect(await spark.read[format](path).toArray()).to.have.deep.members([
        { n: 1, zip: '1' },
        { n: 2.5, zip: '2' },
      ]);
    }
  });

  it("gives a scan's own settings to executors in other processes", async () => {
    const folder = await writtenByPython(
      new URL('../spark/api/files/writers/column_types.py', import.meta.url),
    );
    const schema = t.object({ odd: t.long.nullable() });
    const padded = spark.read.parquet(`file:${folder}/duckdb-nulls.parquet`, { schema });
    expect(await padded.select(r => r.odd).toArray()).to.deep.equal([null, 1, null, 1]);
    expect(await spark.read.parquet(`file:${folder}/cases.parquet`).first()).to.include({
      b: 1,
      B: 'x',
    });
  });
});
