import { expect } from 'chai';
import type { Spark } from 'typespark';
import { rejection } from '../../support/rejection.js';
import { callsDuring } from '../../support/session-probes.js';
import { sharedSpark } from '../../support/shared-spark.js';

describe('toArray', () => {
  let spark: Spark;
  before(async () => (spark = await sharedSpark()));

  it('fails, and does not wait for ever, when the driver runs out of memory as it plans', async () => {
    const spark = await sharedSpark();
    // Java refuses an array of this length outright, so no memory is really used.
    const huge = spark.sql`select repeat('a', 2147483647) text from range(100000)`;
    expect((await rejection(huge.toArray(), 'SPARK_ERROR')).message).to.match(/out ?of ?memory/i);
    expect(await huge.count()).to.equal(100_000);
  });

  it('reads every type exactly', async () => {
    const rows = await spark.sql`select
      -128Y tiny, 32767S small, -9007199254740991L big, 0.1F single, double('nan') nan, -0D zero,
      12345678901234567890.123456789BD wide, -0.07BD narrow, chr(0) || '한😀' text, X'00FF' bytes,
      date'1969-12-31' before_epoch, date'1582-10-10' in_gap, date'0001-01-01' first_day,
      timestamp'1969-12-31 23:59:59.999999Z' floored, timestamp'1500-03-01 01:02:03.456789Z' early,
      timestamp_ntz'2024-03-10 02:30:00' local, null nothing, array(null) nulls,
      map(2, array(named_struct('unit_price', 1.5)), 1, null) prices,
      if(false, named_struct('a', 1), null) no_struct`.toArray();
    expect(rows).to.deep.equal([
      {
        tiny: -128,
        small: 32767,
        big: -9007199254740991,
        single: Math.fround(0.1),
        nan: NaN,
        zero: -0,
        wide: Number('12345678901234567890.123456789'),
        narrow: -0.07,
        text: '\0한😀',
        bytes: new Uint8Array([0, 255]),
        beforeEpoch: new Date('1969-12-31'),
        inGap: new Date('1582-10-10'),
        firstDay: new Date('0001-01-01'),
        floored: new Date('1969-12-31T23:59:59.999Z'),
        early: new Date('1500-03-01T01:02:03.456Z'),
        local: new Date('2024-03-10T02:30:00Z'),
        nothing: null,
        nulls: [null],
        prices: new Map([
          [2, [{ unitPrice: 1.5 }]],
          [1, null],
        ]),
        noStruct: null,
      },
    ]);
  });

  it('keeps a column that is null in every row, beside a timestamp', async () => {
    const query = spark.sql`select string(null) note, timestamp_seconds(id) at from range(2)`;
    expect(await query.toArray()).to.deep.equal([
      { note: null, at: new Date(0) },
      { note: null, at: new Date(1000) },
    ]);
  });

  it('keeps repeated and odd names apart', async () => {
    const [row] = await spark.sql`select 1 a, 2 a, 3 __proto__, 4 proto, 5 constructor,
      named_struct('x', 6, 'x', 7) pair`.toArray();
    expect(JSON.stringify(row)).to.equal(
      '{"a":1,"a2":2,"__proto__":3,"proto":4,"constructor":5,"pair":{"x":6,"x_2":7}}',
    );
  });

  it('gives no rows for an empty result', async () => {
    expect(await spark.sql`select id from range(100000) where id < 0`.toArray()).to.deep.equal([]);
  });

  it('names the column of a BIGINT beyond 2^53, however deep', async () => {
    const query = spark.sql`select array(named_struct('big_id', 9007199254740993L)) items`;
    const { message } = await rejection(query.toArray(), 'UNSAFE_INTEGER');
    expect(message).to.include('`items[].big_id` holds 9007199254740993');
  });

  it('refuses a type that JavaScript lacks, unless it is left out', async () => {
    const query = spark.sql<{ id: number }>`select 1 id, array(interval 1 day) waits`;
    expect((await rejection(query.toArray(), 'UNSUPPORTED_TYPE')).message).to.include('waits[]');
    expect(await query.select(row => row.id).toArray()).to.deep.equal([1]);
  });

  it('takes one statement for a small result', async () => {
    const query = spark.sql`select id from range(3)`;
    await query.toSql();
    expect(await callsDuring(query, () => query.toArray())).to.have.length(1);
  });

  it('returns 100,000 rows in order, over several pages', async () => {
    const query = spark.sql<{ id: number; hash: string }>`
      select id, sha2(string(id), 256) hash from range(0, 100000, 1, 7)`;
    let rows = [];
    const sorted = query.orderByDescending(row => row.id);
    const calls = await callsDuring(query, async () => (rows = await sorted.toArray()));
    expect(calls.map(call => call.operation)).to.include('results.next_page');
    expect(rows).to.have.length(100_000);
    expect(
      rows.every((row, index) => row.id === 99_999 - index && row.hash.length === 64),
    ).to.equal(true);
  });

  it('reads no more partitions than `take` needs', async () => {
    const query = spark.sql`select date'1582-10-10' + int(id) day,
      assert_true(id < 500) checked from range(0, 1000, 1, 500)`;
    expect(await query.take(1).toArray()).to.deep.equal([
      { day: new Date('1582-10-10'), checked: null },
    ]);
  });

  it('returns a result in which a few rows are far larger than the rest', async () => {
    const query = spark.sql<{ text: string }>`
      select repeat('x', if(id % 64 = 0 and id between 19000 and 19100, 100000, 1)) text
      from range(0, 20000, 1, 1)`;
    const texts = await query.select(row => row.text).toArray();
    expect([texts.length, texts.join('').length]).to.deep.equal([20_000, 219_998]);
  });

  for (const [limit, sql] of [
    ['5,000,000 rows', 'select id from range(100000000000)'],
    ['5,000,000 rows', 'select true from range(0, 1000000000, 1, 1000)'],
    ['256 MiB', "select repeat('x', 2000) || id from range(1000000000)"],
  ]) {
    it(`refuses \`${sql}\` long before computing it`, async () => {
      const { message } = await rejection(spark.sql(sql).toArray(), 'RESULT_TOO_LARGE');
      expect(message).to.include(limit).and.include('pull()');
    });
  }

  it('fails as a whole when one task does', async () => {
    const query = spark.sql`select assert_true(id < 99999, 'the last row') from range(100000)`;
    expect((await rejection(query.toArray(), 'SPARK_ERROR')).message).to.include('the last row');
  });
});
