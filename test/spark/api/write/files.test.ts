import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { t, type Spark } from 'typespark';
import { rejection } from '../../../support/rejection.js';
import { scratchFolder } from '../../../support/scratch.js';
import { sharedSpark } from '../../../support/shared-spark.js';
import { anyText } from '../../../support/typed-rows.js';

const newPath = () => join(scratchFolder(), 'out 100% é');

const textOf = (path: string) =>
  readdirSync(path)
    .filter(name => name.startsWith('part-'))
    .sort()
    .map(name => readFileSync(join(path, name), 'utf8'))
    .join('');

describe('writing files', () => {
  let spark: Spark;
  before(async () => (spark = await sharedSpark()));

  const ids = (...values: number[]) => spark.push(values.map(id => ({ id })));
  const idsIn = async (path: string) =>
    (await spark.read.parquet<{ id: number }>(path).toArray()).map(row => row.id).sort();
  const failing = () =>
    spark.sql`select if(id < 9, id, raise_error('bad row')) id from range(0, 10, 1, 2)`;

  const Flat = t.object({
    rowId: t.long,
    ratio: t.double.nullable(),
    exact: t.decimalString(38, 10).nullable(),
    day: t.date.nullable(),
    placedAt: t.timestamp.nullable(),
    local: t.timestampNtz.nullable(),
    flag: t.boolean.nullable(),
    note: t.string.nullable(),
  });
  const filled = {
    rowId: 0,
    ratio: NaN,
    exact: '0.0000000001',
    day: new Date('1500-02-28'),
    placedAt: new Date('1500-03-01T01:02:03.456Z'),
    local: new Date('2024-03-10T02:30:00.001Z'),
    flag: false,
    note: '',
  };
  const flat = [
    filled,
    { ...filled, rowId: 1, ratio: -Infinity, placedAt: new Date(-1001), note: ' "a",\\ ' },
    { ...Object.fromEntries(Object.keys(filled).map(key => [key, null])), rowId: 2 } as never,
  ];

  for (const [format, write] of [
    ['parquet', (query, path) => query.writeParquet(path)],
    ['orc', (query, path) => query.writeOrc(path)],
    ['json', (query, path) => query.writeJson(path)],
    ['csv', (query, path) => query.writeCsv(path).withHeader()],
  ] as const) {
    it(`reads back the ${format} that it wrote`, async () => {
      const path = newPath();
      await write(spark.push(flat, { schema: Flat }), path);
      const back = spark.read[format](path, { schema: Flat });
      expect(await back.orderBy(row => row.rowId).toArray()).to.deep.equal(flat);
    });
  }

  it('refuses the times that ORC would change', async () => {
    for (const [schema, time] of [
      [t.timestamp, '1969-12-31T23:59:59.999Z'],
      [t.timestamp, '1582-10-14T12:00:00Z'],
      [t.date, '1582-10-05'],
    ] as const) {
      await rejection(spark.push([new Date(time)], { schema }).writeOrc(newPath()), 'INVALID_ROW');
    }
    const nested = (day: string) =>
      spark.push([{ visits: [{ on: new Map([['first', new Date(day)]]) }] }]).writeOrc(newPath());
    await rejection(nested('1582-10-05'), 'INVALID_ROW');
    await nested('1582-10-15');
  });

  it('keeps nulls in JSON, and names columns in snake_case', async () => {
    const path = newPath();
    await spark
      .push([{ rowId: 1, note: null, home: { zipCode: null }, at: new Date(1) }])
      .writeJson(path);
    expect(textOf(path)).to.equal(
      '{"row_id":1,"note":null,"home":{"zip_code":null},"at":"1970-01-01T00:00:00.001000Z"}\n',
    );
  });

  it('writes any text as CSV that reads back here and in an RFC 4180 reader', async () => {
    const schema = t.object({ a: t.string.nullable(), id: t.int, b: t.string.nullable() });
    const awkward = ['\r', 'a\r\nb', '\n', ' ', '""', '"', '\\', '\\"', '#', 'null', '\0', ''];
    const texts = [...awkward, ...fc.sample(fc.option(anyText), { numRuns: 1500, seed: 1 })];
    const rows = texts.map((a, id) => ({ a, id, b: texts.at(-id) ?? null }));
    const path = newPath();
    await spark.push(rows, { schema }).coalesce(1).writeCsv(path).withHeader();

    const cast = (value, { quoting }) => (value === '' && !quoting ? null : value);
    const record_delimiter = ['\r\n', '\n', '\r'];
    expect(parse(textOf(path), { columns: true, cast, record_delimiter })).to.deep.equal(
      rows.map(row => ({ ...row, id: String(row.id) })),
    );
    const back = await spark.read
      .csv(path, { schema })
      .orderBy(row => row.id)
      .toArray();
    // Row by row and as JSON, so that a failure shows a difference in control characters.
    const changed = rows
      .map((row, id) => [JSON.stringify(row), JSON.stringify(back[id])])
      .filter(([written, read]) => written !== read);
    expect(changed.slice(0, 20)).to.deep.equal([]);
    expect(back).to.have.length(rows.length);
  });

  it('keeps a CSV row that is a single null', async () => {
    const path = newPath();
    await spark.push([{ n: 1 }, { n: null }]).writeCsv(path);
    expect(textOf(path)).to.equal('1\n""\n');
  });

  it('keeps text from becoming a formula when asked', async () => {
    const path = newPath();
    const rows = ['=1+1', '+1', '-1', '@a', '\t1', ' =1', 'a=1'].map(text => ({
      '=a': text,
      n: -1,
    }));
    await spark.push(rows).coalesce(1).writeCsv(path).withHeader().escapeFormulas();
    expect(textOf(path)).to.equal(
      "'=a,n\n'=1+1,-1\n'+1,-1\n'-1,-1\n'@a,-1\n'\t1,-1\n' =1,-1\na=1,-1\n",
    );
  });

  it('refuses nested values in CSV', async () => {
    const write = spark.push([{ tags: ['a'] }]).writeCsv(newPath());
    expect((await rejection(write, 'UNSUPPORTED_TYPE')).message).to.include('`tags`');
  });

  it('refuses an existing target, unless told to append or overwrite', async () => {
    const path = newPath();
    await ids(1).writeParquet(path).append();
    await rejection(ids(2).writeParquet(path), 'TARGET_EXISTS');
    await ids(3).writeParquet(pathToFileURL(path).href).append();
    const partitioned = spark
      .push([{ id: 9, key: 'a' }])
      .writeParquet(path)
      .partitionBy(row => row.key);
    await rejection(partitioned.append(), 'SCHEMA_MISMATCH');
    expect(await idsIn(path)).to.deep.equal([1, 3]);
    await ids(4).writeParquet(path).overwrite();
    expect(await idsIn(path)).to.deep.equal([4]);
    expect(readdirSync(dirname(path))).to.have.length(1);
  });

  it('destroys nothing in an overwrite that reads its target, does not compile or fails', async () => {
    const path = newPath();
    await ids(1, 2).writeParquet(path);
    const old = spark.read.parquet<{ id: number }>(path);
    const cached = old.where(row => row.id > 1).cache();
    const link = join(scratchFolder(), 'link');
    symlinkSync(dirname(path), link);
    for (const [query, target, code] of [
      [old, join(link, basename(path)), 'UNSAFE_OVERWRITE'],
      [old, `${path}/`, 'UNSAFE_OVERWRITE'],
      [old, dirname(path), 'UNSAFE_OVERWRITE'],
      [cached, path, 'UNSAFE_OVERWRITE'],
      [spark.sql`select (select max(id) from ${old}) id`, path, 'UNSAFE_OVERWRITE'],
      [ids(1).select(row => row['missing']), path, 'UNKNOWN_COLUMN'],
      [failing(), path, 'SPARK_ERROR'],
    ] as const) {
      await rejection(query.writeParquet(target).overwrite(), code);
    }
    await cached.unpersist();
    expect(await idsIn(path)).to.deep.equal([1, 2]);
    expect(readdirSync(dirname(path))).to.have.length(1);
  });

  it('leaves no target after a first write that fails', async () => {
    const path = newPath();
    await rejection(failing().writeParquet(path), 'SPARK_ERROR');
    expect(existsSync(path)).to.equal(false);
  });

  it('partitions by keys, and refuses one that would turn into null', async () => {
    const path = newPath();
    const rows = spark.push([
      { id: 1, salesYear: 2024, region: 'a/b' },
      { id: 2, salesYear: 2025, region: '' },
    ]);
    const write = query =>
      query
        .writeParquet(path)
        .partitionBy(row => row.salesYear)
        .partitionBy(row => row.region);
    await rejection(write(rows), 'INVALID_ROW');
    await rejection(
      write(rows.select(row => ({ ...row, region: '__HIVE_DEFAULT_PARTITION__' }))),
      'INVALID_ROW',
    );
    await write(rows.take(1));
    const { message } = await rejection(rows.writeParquet(path).append(), 'SCHEMA_MISMATCH');
    expect(message).to.include('by `sales_year`, `region` and this write by nothing');
    await write(rows.take(0)).append();
    expect(existsSync(join(path, 'sales_year=2024', 'region=a%2Fb'))).to.equal(true);
    expect(await spark.read.parquet(path).toArray()).to.deep.equal(await rows.take(1).toArray());
  });

  it('starts without being awaited, and takes no option afterwards', async () => {
    const path = newPath();
    const write = ids(1).writeParquet(path);
    await write.over;
    expect(existsSync(join(path, '_SUCCESS'))).to.equal(true);
    await rejection(() => write.overwrite(), 'INVALID_ARGUMENT');
  });

  it('writes nothing when deferred, aborted or given options that conflict', async () => {
    const path = newPath();
    const deferred = ids(1).writeParquet(path);
    deferred.defer();
    const conflicting = ids(1).writeParquet(path).append();
    await rejection(() => conflicting.overwrite(), 'INVALID_ARGUMENT');
    await rejection(deferred, 'INVALID_ARGUMENT');
    await rejection(conflicting, 'INVALID_ARGUMENT');
    await rejection(ids(1).writeParquet(path, { signal: AbortSignal.abort() }), 'ABORTED');
    expect(existsSync(path)).to.equal(false);
  });

  it('reports a failure that nothing awaits as an unhandled rejection', async () => {
    const mochas = process.listeners('unhandledRejection');
    process.removeAllListeners('unhandledRejection');
    const unhandled = new Promise((_, reject) => process.once('unhandledRejection', reject));
    void ids(1).writeParquet('');
    try {
      await rejection(unhandled, 'INVALID_ARGUMENT');
    } finally {
      for (const listener of mochas) process.on('unhandledRejection', listener);
    }
  });
});
