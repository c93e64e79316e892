import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import type { Query, Row, Spark } from 'typespark';
import { writtenByPython } from '../../../support/python-files.js';
import { savedFolder } from '../../../support/saved-files.js';
import { scratchFolder } from '../../../support/scratch.js';
import { sharedSpark } from '../../../support/shared-spark.js';

const WRITERS = {
  parquet: 'writeParquet',
  orc: 'writeOrc',
  json: 'writeJson',
  csv: 'writeCsv',
} as const;

describe('partition keys', () => {
  let spark: Spark;
  before(async () => {
    spark = await sharedSpark();
  });
  const newPath = () => `${scratchFolder()}/rows`;

  for (const format of ['parquet', 'orc', 'json', 'csv'] as const) {
    it(`come back from ${format} as text if they were text, and as numbers if not`, async () => {
      const rows = [
        { id: 1, version: '1.1', 'a=b c': '1', flag: 'true', day: '2024-01-01', odd: '007', n: 1 },
        { id: 2, version: '1.10', 'a=b c': null, flag: 'false', day: null, odd: '%41/ü=:', n: 2 },
      ];
      const path = newPath();
      const write = spark.push(rows)[WRITERS[format]](path);
      await ('withHeader' in write ? write.withHeader() : write)
        .partitionBy(r => r.version)
        .partitionBy(r => r['a=b c'])
        .partitionBy(r => r.flag)
        .partitionBy(r => r.day)
        .partitionBy(r => r.odd)
        .partitionBy(r => r.n);
      const named = rows.map(({ 'a=b c': aBC, ...row }) => ({ ...row, aBC }));
      expect(await spark.read[format](path).toArray()).to.have.deep.members(named);
    });
  }

  it('stay text through an append, in a part of the folder, and until an overwrite', async () => {
    const path = newPath();
    const write = (zip: unknown) =>
      spark
        .push([{ id: 0, year: 2024, zip }])
        .writeParquet(path)
        .partitionBy(r => r.year)
        .partitionBy(r => r.zip);
    const zips = (query: Query<Row>) => query.select(r => r.zip).toArray();

    await write('1');
    await write('2').append();
    for (const part of ['', '/year=2024', '/year=*']) {
      expect(await zips(spark.read.parquet(path + part)), part).to.have.members(['1', '2']);
    }
    const others = await writtenByPython(new URL('writers/read_back.py', import.meta.url), path);
    const counts: unknown = JSON.parse(readFileSync(`${others}/counts.json`, 'utf8'));
    expect(counts).to.deep.equal({ pandas: 2, polars: 2, duckdb: 2 });

    await write(3).overwrite();
    expect(await zips(spark.read.parquet(path))).to.deep.equal([3]);
  });

  it('get a type in a folder with no marks only where it loses nothing', async () => {
    const [day, noon] = [new Date('2024-01-31'), new Date('2024-01-31T12:00:00.5Z')];
    const typed: Record<string, [string, unknown][]> = {
      int: [
        ['1', 1],
        ['-2', -2],
      ],
      double: [
        ['1.0', 1],
        ['2.5E-7', 2.5e-7],
      ],
      short: [
        ['1', 1],
        ['0.25', 0.25],
      ],
      decimal: [
        ['1.10', 1.1],
        ['20.25', 20.25],
      ],
      day: [
        ['2024-01-31', day],
        ['__HIVE_DEFAULT_PARTITION__', null],
      ],
      time: [
        ['2024-01-31 12%3A00%3A00.5', noon],
        ['2024-01-31 00%3A00%3A00', day],
      ],
    };
    const texts = {
      same: ['1.1', '1.10'],
      versions: ['1.9', '1.10'],
      ones: ['1', '1.0'],
      digits: ['0.12345678901234567891', '1'],
      huge: ['1.5E999', '1'],
      unreal: ['2024-02-30', '2024-02-01'],
    };
    const keys = [
      ...Object.entries(typed),
      ...Object.entries(texts).map(([name, all]) => [name, all.map(text => [text, text])] as const),
    ];
    const file = (at: number) =>
      `${keys.map(([name, all]) => `${name}=${all[at][0]}`).join('/')}/a.json`;
    const row = (at: number) => Object.fromEntries(keys.map(([name, all]) => [name, all[at][1]]));
    const folder = savedFolder({ [file(0)]: '{"id":0}', [file(1)]: '{"id":1}' });
    expect(await spark.read.json(folder).toArray()).to.have.deep.members(
      [0, 1].map(id => ({ id, ...row(id) })),
    );
  });
});
