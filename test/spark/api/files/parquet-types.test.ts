import { readdirSync, readFileSync } from 'node:fs';
import { expect } from 'chai';
import { t, type Row, type Spark } from 'typespark';
import { writtenByPython } from '../../../support/python-files.js';
import { rejection } from '../../../support/rejection.js';
import { savedFile } from '../../../support/saved-files.js';
import { scratchFolder } from '../../../support/scratch.js';
import { sharedSpark } from '../../../support/shared-spark.js';
import { withSettings } from '../../../support/spark-settings.js';
import { wideTable } from '../../../support/wide-table.js';

const writer = (name: string) => new URL(`writers/${name}.py`, import.meta.url);
const utc = (text: string) => new Date(`${text}Z`);

describe('Parquet and ORC from other tools', () => {
  let spark: Spark;
  let folder: string;
  let isSpark3: boolean;
  before(async () => {
    [spark, folder] = await Promise.all([sharedSpark(), writtenByPython(writer('column_types'))]);
    isSpark3 = (await spark.sql<{ v: string }>`select version() v`.first()).v.startsWith('3.');
  });
  const read = <T = Row>(name: string, options = {}) =>
    spark.read.parquet<T>(`${folder}/${name}.parquet`, options);

  it('reads a wide table as each tool writes it, by default and with common options', async () => {
    const { schema, rows } = wideTable({ nested: true });
    const source = `${scratchFolder()}/wide`;
    await spark.push(rows, { schema }).writeParquet(source);
    const copies = await writtenByPython(writer('with_options'), source);
    const names = readdirSync(copies);
    expect(names).to.have.length(10);
    for (const name of names) {
      const query = spark.read[name.endsWith('.orc') ? 'orc' : 'parquet'](`${copies}/${name}`);
      expect(await query.toArray(), name).to.have.deep.members(rows);
    }
  });

  it("reads pandas' types and its index, whatever the session's time zone", async () => {
    const [late, early] = [utc('2024-03-31T02:30:00.123'), utc('1969-12-31T23:59:59.999')];
    const [min, max] = [utc('1677-09-21T00:12:43.145'), utc('2262-04-11T23:47:16.854')];
    await withSettings(spark, { 'spark.sql.session.timeZone': 'Europe/Paris' }, async () => {
      expect(await read('pandas').toArray()).to.deep.equal([
        { at: late, zoned: late, limit: min, kind: 'a', count: 1, wait: 1e9, indexLevel0: 7 },
        { at: early, zoned: early, limit: max, kind: 'b', count: null, wait: 2e9, indexLevel0: 5 },
        { at: null, zoned: null, limit: null, kind: null, count: 3, wait: null, indexLevel0: 6 },
      ]);
      const schema = t.object({ at: t.timestamp, zoned: t.timestamp });
      const query = spark.read.parquet(`${folder}/pandas.parquet`, { schema });
      expect(await query.where(r => r.at > early).toArray()).to.deep.equal([
        { at: late, zoned: late },
      ]);
    });
  });

  it('reads nanoseconds inside lists, structs and maps, with either reader', async () => {
    for (const name of ['nested-times', 'nested-times-by-row']) {
      expect(await read(name).toArray(), name).to.deep.equal([
        {
          list: [new Date(-1), null],
          struct: { at: new Date(1000), n: 1 },
          map: new Map([[new Date(1), [{ at: new Date(-1) }]]]),
          gaps: [null],
          ratio: 0.5,
        },
        { list: null, struct: null, map: new Map(), gaps: null, ratio: null },
      ]);
    }
  });

  it("reads early dates in today's calendar, and those of Spark's legacy mode in its own", async () => {
    const rows = [
      { at: utc('1899-12-30T00:00'), day: new Date('1899-12-30') },
      { at: utc('0001-01-01T00:00'), day: new Date('0001-01-01') },
      { at: utc('1582-10-10T12:00'), day: new Date('1582-10-10') },
    ];
    for (const name of ['ancient', 'ancient-int96', 'ancient-polars']) {
      expect(await read(name).toArray(), name).to.deep.equal(rows);
    }
    const inBothCalendars = rows.slice(0, 2);
    expect(await spark.read.orc(`${folder}/ancient.orc`).toArray()).to.deep.equal(inBothCalendars);

    const legacy = {
      'spark.sql.parquet.datetimeRebaseModeInWrite': 'LEGACY',
      'spark.sql.parquet.int96RebaseModeInWrite': 'LEGACY',
      'spark.sql.parquet.datetimeRebaseModeInRead': 'LEGACY',
    };
    await withSettings(spark, legacy, async () => {
      const path = `${scratchFolder()}/legacy`;
      await spark.push(inBothCalendars).writeParquet(path);
      expect(await spark.read.parquet(path).toArray()).to.have.deep.members(inBothCalendars);
      expect(await read('ancient').toArray()).to.deep.equal(rows);
    });
  });

  it('asks for the calendar of early dates from a Java writer that does not name it', async () => {
    const path = `${scratchFolder()}/early`;
    await spark.sql`select date '1500-01-01' as day`.writeParquet(path);
    const part = readdirSync(path).find(name => name.startsWith('part-'));
    const bytes = readFileSync(`${path}/${part}`, 'latin1').replace(
      'spark.version',
      'other.version',
    );
    const file = savedFile('early.parquet', Buffer.from(bytes, 'latin1'));
    const sparkOptions = { datetimeRebaseMode: 'CORRECTED' };
    expect(await spark.read.parquet(file, { sparkOptions }).first()).to.deep.equal({
      day: new Date('1500-01-01'),
    });
    await withSettings(
      spark,
      { 'spark.sql.parquet.datetimeRebaseModeInRead': 'EXCEPTION' },
      async () => {
        await rejection(spark.read.parquet(file).toArray(), 'AMBIGUOUS_FORMAT');
      },
    );
  });

  it("reads pyarrow's types", async () => {
    const row = {
      u8: 2 ** 8 - 1,
      u16: 2 ** 16 - 1,
      u32: 2 ** 32 - 1,
      u64: 2 ** 53 - 1,
      uuid: 'ffffffff-ffff-ffff-ffff-fffffffffffe',
      millis: '23:59:59.5',
      nanos: '00:00:10.000000001',
      json: '{"a": 1}',
      nothing: null,
      empty: [],
      pair: [1, 2],
      bytes: Uint8Array.of(97, 98),
      wait: 2000,
    };
    const nulls = Object.fromEntries(Object.keys(row).map(key => [key, null]));
    expect(await read('pyarrow').toArray()).to.deep.equal([row, { ...nulls, pair: [3, 4] }]);
  });

  it('never rounds a uint64, and reads one exactly where a schema says how', async () => {
    const ids = read<{ id: number; n: number }>('ids');
    const { message } = await rejection(ids.toArray(), 'UNSAFE_INTEGER');
    expect(message).to.contain('`id` holds 9007199254740992');
    await rejection(ids.select(r => r.id % 2).toArray(), 'UNSAFE_INTEGER');
    await rejection(ids.select(r => (r.n > 0 ? r.id : 0.5)).toArray(), 'UNSAFE_INTEGER');
    await rejection(ids.select(r => Buffer.from(`${r.id}`).length).toArray(), 'UNSAFE_INTEGER');

    const texts = ['9007199254740992', '9007199254740993', '18446744073709551615'];
    expect(await ids.select(r => `${r.id ?? 0}`).toArray()).to.deep.equal(texts);
    expect(await ids.where(r => r.id === 2 ** 53).count()).to.equal(1);
    const odd = spark.sql<{ id: number }>`select 9007199254740993L as id`;
    const joined = ids.join(
      odd,
      r => r.id,
      o => o.id,
      r => r.n,
    );
    expect(await joined.toArray()).to.deep.equal([2]);

    const asText = read('ids', { schema: t.object({ id: t.decimalString(20, 0) }) });
    expect(await asText.select(r => r.id).toArray()).to.deep.equal(texts);
    const asBigint = read<{ id: bigint; n: number }>('ids', {
      schema: t.object({ id: t.bigint, n: t.long }),
    });
    expect(await asBigint.first(r => r.n === 2)).to.deep.equal({ id: 2n ** 53n + 1n, n: 2 });
    await rejection(
      read('ids', { schema: t.object({ id: t.double }) }).toArray(),
      'SCHEMA_MISMATCH',
    );
  });

  it('reads a decimal of more than 38 digits as exact text', async () => {
    const most = `${'9'.repeat(38)}.${'9'.repeat(38)}`;
    expect(await read('wide-decimals').toArray()).to.deep.equal([
      { fraction: most, whole: '0' },
      { fraction: `-${most}`, whole: String(-(2n ** 128n)) },
      { fraction: '-0.5'.padEnd(41, '0'), whole: String(10n ** 26n) },
      { fraction: null, whole: null },
    ]);
  });

  it("reads DuckDB's types, or the other columns when a schema leaves them out", async () => {
    const uuid = '01234567-89ab-cdef-0123-456789abcdef';
    const span = { months: 14, days: 2, milliseconds: 3500 };
    const [time, map] = ['09:30:00', new Map([['k', span]])];
    expect(await read('duckdb').toArray()).to.deep.equal([
      { id: 1, uuid, time, span, kind: 'b', json: '[1]', uuids: [uuid], struct: { at: time }, map },
    ]);
    const schema = t.object({ id: t.int, kind: t.string });
    expect(await read('duckdb', { schema }).toArray()).to.deep.equal([{ id: 1, kind: 'b' }]);
  });

  it('keeps a reader setting for every action on the file, and from all else', async () => {
    const schema = t.object({ id: t.long, odd: t.long.nullable() });
    const query = spark.read.parquet(`${folder}/duckdb-nulls.parquet`, { schema });
    const rows = [0, 1, 2, 3].map(id => ({ id, odd: id % 2 || null }));

    const pulled: unknown[] = [];
    for await (const row of query.pull()) pulled.push(row);
    expect(pulled).to.deep.equal(rows);
    const cached = query.cache();
    expect(await cached.toArray()).to.deep.equal(rows);
    cached.unpersist();
    const inNode = query.select(r => Buffer.from(String(r.odd)).length);
    expect(await inNode.toArray()).to.deep.equal([4, 1, 4, 1]);
    const copy = `${scratchFolder()}/copy`;
    await query.writeParquet(copy);

    const both = query.union(spark.read.parquet(copy, { schema }));
    expect((await both.explain()).match(/Batched: \w+/g)).to.deep.equal([
      'Batched: false',
      'Batched: true',
    ]);
    expect(await both.toArray()).to.have.deep.members([...rows, ...rows]);
  });

  it('reads columns whose names differ only in case, at any depth', async () => {
    const rows = [
      { b: 1, B: 'x', inner: { n: 1, N: 10 }, Inner: { n: 3, other: [{ k: 1, K: 2 }] } },
      { b: 2, B: 'y', inner: { n: 2, N: 20 }, Inner: null },
    ];
    for (const format of ['parquet', 'orc'] as const) {
      const path = `${folder}/cases.${format}`;
      const query = spark.read[format]<(typeof rows)[number]>(path);
      expect(await query.toArray()).to.deep.equal(rows);
      const picked = query.where(r => r.B === 'x' && r.b < 2).select(r => [r.inner.N, r.Inner?.n]);
      expect(await picked.toArray()).to.deep.equal([[10, 3]]);

      await rejection(query.writeParquet(path).overwrite(), 'UNSAFE_OVERWRITE');

      const inner = t.object({ upper: t.long.column('N'), lower: t.long.column('n') });
      const schema = t.object({ B: t.string, b: t.long, inner });
      expect(await spark.read[format](path, { schema }).first()).to.deep.equal({
        B: 'x',
        b: 1,
        inner: { upper: 10, lower: 1 },
      });
    }
  });

  it('names the file, the column and the way out when Spark cannot decode it', async () => {
    const refusal = async (work: Promise<unknown>, ...words: string[]) => {
      const { message } = await rejection(work, 'UNSUPPORTED_TYPE');
      for (const word of words) expect(message).to.contain(word);
    };
    await refusal(read('brotli').toArray(), `\`n\` in ${folder}/brotli.parquet`, 'Brotli');
    await refusal(read('setting').toArray(), '`${user.name}` in');
    expect(
      await read('setting')
        .select(r => r.unset)
        .toArray(),
    ).to.deep.equal([2]);
    const ids = read<{ id: number }>('brotli').select(r => r.id);
    expect(await ids.toArray()).to.deep.equal([1]);
    await rejection(spark.read.orc(`${folder}/fraction.orc`).toArray(), 'MALFORMED_FILE');

    const halves = read<{ half: number }>('float16').select(r => r.half);
    const zoned = spark.read.orc(`${folder}/zoned.orc`);
    if (isSpark3) {
      await refusal(zoned.toArray(), '`at` in', 'zoned.orc');
      await refusal(halves.toArray(), `\`half\` in ${folder}/float16.parquet`, 'float32');
      await refusal(read('split').toArray(), '`n` in', 'BYTE_STREAM_SPLIT');
      const { message } = await rejection(read('duckdb-nulls').toArray(), 'MALFORMED_FILE');
      expect(message).to.contain('duckdb-nulls.parquet').and.contain('lists of UUIDs');
    } else {
      expect(await zoned.toArray()).to.deep.equal([{ id: 1, at: new Date(0) }]);
      expect(await halves.toArray()).to.deep.equal([1.5, -65504, 2 ** -24, Infinity, NaN]);
      expect(await read('split').toArray()).to.deep.equal([{ id: 1, n: 2 }]);
    }
  });
});
