import { copyFileSync, cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { expect } from 'chai';
import { t, type Row, type Spark } from 'typespark';
import { writtenByPython } from '../../../support/python-files.js';
import { rejection } from '../../../support/rejection.js';
import { savedFolder } from '../../../support/saved-files.js';
import { sharedSpark } from '../../../support/shared-spark.js';

describe('folders of Parquet and ORC', () => {
  let spark: Spark;
  let folder: string;
  before(async () => {
    const writer = new URL('writers/folders.py', import.meta.url);
    [spark, folder] = await Promise.all([sharedSpark(), writtenByPython(writer)]);
  });
  const read = <T = Row>(name: string, options = {}) =>
    spark.read[name.endsWith('orc') ? 'orc' : 'parquet']<T>(`${folder}/${name}`, options);
  const expectRows = async (name: string, options: object, rows: unknown[]) => {
    expect(await read(name, options).toArray(), name).to.have.deep.members(rows);
  };

  /** A copy of a folder, inside a new one that has these files. */
  function copied(name: string, to = '', files: Record<string, string> = {}): string {
    const root = savedFolder(files);
    cpSync(`${folder}/${name}`, `${root}/${to}`, { recursive: true });
    return root;
  }

  describe('whose files differ', () => {
    it('reads whole numbers in one file and doubles in the next', async () => {
      for (const name of ['numbers', 'numbers-orc']) {
        await expectRows(name, { schema: t.object({ n: t.double }) }, [{ n: 1 }, { n: 2.5 }]);
        await expectRows(name, {}, [
          { n: 1, year: 2023 },
          { n: 2.5, year: 2024 },
        ]);
        await expectRows(name, { mergeSchema: true }, [
          { n: 1, extra: null, year: 2023 },
          { n: 2.5, extra: 'x', year: 2024 },
        ]);
        const whole = read(name, { schema: t.object({ n: t.long }) }).toArray();
        const { message } = await rejection(whole, 'SCHEMA_MISMATCH');
        expect(message).to.contain('year=2024/1.data').and.contain('holds 2.5');
      }
      const schema = t.object({ n: t.long.nullable() });
      await expectRows('whole', { schema }, [{ n: 1 }, { n: 2 }, { n: null }]);
      expect(await read<{ n: number }>('one-odd').sum(r => r.n)).to.equal(41.5);
    });

    it('still lets filters and pruning reach each scan', async () => {
      const query = read<{ n: number; year: number }>('numbers', { mergeSchema: true })
        .where(r => r.n > 2 && r.year === 2024)
        .select(r => r.n);
      const plan = await query.explain();
      expect(plan).to.match(/PushedFilters: \[[^\]]*GreaterThan\(n,2.0\)/);
      expect(plan.match(/PartitionFilters: \[[^\]]*year/g)).to.have.length(2);
      expect(plan).to.contain('ReadSchema: struct<n:double>');
      expect(await query.toArray()).to.deep.equal([2.5]);
    });

    it('gives no weight to the type of a column that is all null in a file', async () => {
      const rows = [
        { id: 1, note: null, home: null, tags: [] },
        { id: 2, note: null, home: { zip: null }, tags: [null] },
        { id: 3, note: 'a', home: { zip: '007' }, tags: ['b'] },
      ];
      const home = t.object({ zip: t.string });
      const schema = t.object({ id: t.long, note: t.string, home, tags: t.array(t.string) });
      for (const options of [{}, { schema }]) await expectRows('nulls', options, rows);
      await expectRows('null-then-int', {}, [{ n: null }, { n: 5 }]);
    });

    it('reconciles units of time, scales, the case of names and nested types', async () => {
      await expectRows('units', {}, [
        { at: new Date(1000), price: 1.5, l: [{ a: 1 }] },
        { at: new Date(2000), price: 10.25, l: [{ a: 0.5 }] },
      ]);
    });

    it('fails only the queries that use a column with values of two kinds', async () => {
      const query = read<{ id: number }>('kinds');
      expect(await query.sum(r => r.id)).to.equal(3);
      const { message } = await rejection(query.toArray(), 'SCHEMA_MISMATCH');
      expect(message).to.contain(`\`n\` in ${folder}/kinds/1.data`);
    });

    it('notices a file that has been replaced', async () => {
      const path = copied('whole');
      const total = () => spark.read.parquet<{ n: number }>(path).sum(r => r.n);
      expect(await total()).to.equal(3);
      copyFileSync(`${folder}/one-odd/31.data`, `${path}/0.data`);
      expect(await total()).to.equal(4.5);
    });

    it('names a damaged file, unless it is told to ignore it', async () => {
      const path = copied('whole', '', { '2.data': 'This is not Parquet.' });
      const { message } = await rejection(spark.read.parquet(path).toArray(), 'MALFORMED_FILE');
      expect(message).to.contain('2.data');
      const lenient = spark.read.parquet(path, { sparkOptions: { ignoreCorruptFiles: true } });
      expect(await lenient.toArray()).to.have.length(3);
    });
  });

  describe('that other tools partitioned', () => {
    it('gives each key as the text that was written', async () => {
      const rows = ['Zürich', '', null, 'a b/c+%', '1.10'].map((città, at) => ({
        id: at + 1,
        città,
      }));
      for (const tool of ['pyarrow', 'polars', 'duckdb'])
        await expectRows(`keys-${tool}`, {}, rows);
      expect(await spark.read.csv(`${folder}/keys-csv`).toArray()).to.have.deep.members(rows);
      await expectRows('zip-polars', {}, [{ zip: '1', id: 1 }]);

      const swiss = read<(typeof rows)[number]>('keys-pyarrow/*Z*', {
        basePath: `${folder}/keys-pyarrow`,
      }).where(r => r.città === 'Zürich');
      expect(await swiss.explain()).to.match(/PartitionFilters: \[[^\]]*Zürich/);
      expect(await swiss.toArray()).to.deep.equal([rows[0]]);
    });
  });

  describe('that belong to a table with a log', () => {
    it('refuses to read them as plain files, and names the reader', async () => {
      const delta = copied('numbers', '', { '_delta_log/00000000000000000000.json': '{}' });
      const hudi = copied('whole', '2024/01', { '.hoodie/hoodie.properties': '' });
      const iceberg = copied('numbers', 'data', { 'metadata/v1.metadata.json': '{}' });
      for (const [path, advice, options] of [
        [delta, `spark.read.delta('${delta}')`, {}],
        [`${delta}/year=2024`, 'Delta', {}],
        [`${delta}/*/*.data`, 'Delta', {}],
        [hudi, 'Hudi', { recursiveFileLookup: true }],
        [iceberg, 'Iceberg', {}],
        [`${iceberg}/data`, 'Iceberg', { schema: t.object({ n: t.double }) }],
      ] as const) {
        const rows = spark.read.parquet<unknown>(path, options).count();
        expect((await rejection(rows, 'MALFORMED_FILE')).message).to.contain(advice);
      }
      expect(await spark.read.parquet(`${delta}/year=2023/0.data`).count()).to.equal(1);
    });

    it('refuses to write plain files into one', async () => {
      const delta = copied('whole');
      mkdirSync(`${delta}/_delta_log`);
      writeFileSync(`${delta}/_delta_log/00000000000000000000.json`, '{}');
      const write = () => spark.push([{ n: 1 }]).writeParquet(delta);
      await rejection(write().append(), 'TARGET_EXISTS');
      await rejection(write().overwrite(), 'UNSAFE_OVERWRITE');
    });
  });
});
