import { expect } from 'chai';
import { t, type Query } from 'typespark';
import { rejection } from '../../support/rejection.js';
import { withSettings } from '../../support/spark-settings.js';
import { fixtures, type Fixtures } from './fixtures.js';

const DAY = 86_400_000;

/** For each key in turn, how many keys are within these distances of it. */
function counts(
  keys: Query<unknown>,
  from: number,
  to: number,
  method = 'orderBy',
): Promise<number[]> {
  return keys
    .withWindow(
      s => s[method](key => key).rangeBetween(from, to),
      (key, w) => ({ key, count: w.count() }),
    )
    .orderBy(r => r.key)
    .select(r => r.count)
    .toArray();
}

describe('windows over a range', () => {
  let { spark, orders } = {} as Fixtures;
  before(async () => ({ spark, orders } = await fixtures()));

  it('measure Dates in milliseconds, whatever the zone of the session', async () => {
    // The clocks of New York went forward on 10 March.
    const start = Date.UTC(2024, 2, 9);
    const times = spark.push([0, DAY, 2 * DAY, 2 * DAY + 1].map(ms => new Date(start + ms)));
    const days = spark.push(
      [0, 1, 2, 4].map(n => new Date(start + n * DAY)),
      { schema: t.date },
    );
    await withSettings(spark, { 'spark.sql.session.timeZone': 'America/New_York' }, async () => {
      expect(await counts(times, -DAY, 0)).to.deep.equal([1, 2, 2, 2]);
      expect(await counts(days, -DAY, 0)).to.deep.equal([1, 2, 2, 1]);
      expect(await counts(days, -DAY + 0.5, 0)).to.deep.equal([1, 1, 1, 1]);
    });
  });

  it('add distances to doubles as JavaScript does, and keep nulls and NaN to themselves', async () => {
    const keys = spark.push([null, null, -Infinity, 0.1, 0.3, 0.1 + 0.2, 0.5, NaN, NaN]);
    expect(await counts(keys, 0, 0.2)).to.deep.equal([2, 2, 1, 3, 3, 2, 1, 2, 2]);
    expect(await counts(keys, 1e-7, 1e21, 'orderByDescending')).to.deep.equal([
      2, 2, 1, 0, 1, 1, 3, 2, 2,
    ]);
  });

  it('do not overflow at the ends of a type', async () => {
    const ints = spark.push([-(2 ** 31), 2 ** 31 - 2, 2 ** 31 - 1], { schema: t.int });
    const bigints = spark.push([-(2n ** 63n), 2n ** 63n - 2n, 2n ** 63n - 1n]);
    expect(await counts(ints, -5, 5)).to.deep.equal([1, 2, 2]);
    expect(await counts(bigints, -5, 5)).to.deep.equal([1, 2, 2]);
  });

  it('refuse distances and orders that cannot be measured', async () => {
    const sqlOf = spec => orders.withWindow(spec, (_, w) => w.count()).toSql();
    for (const ends of [[1, 0], [NaN, 0], [Infinity, Infinity], ['1', 2], [0]]) {
      await rejection(
        () => sqlOf(s => s.orderBy(o => o.id).rangeBetween(...ends)),
        'INVALID_ARGUMENT',
      );
    }
    for (const order of [
      s => s,
      s => s.orderBy(o => o.category),
      s => s.orderBy(o => o.id).thenBy(o => o.amount),
    ]) {
      const { message } = await rejection(
        sqlOf(s => order(s).rangeBetween(-1, 0)),
        'INVALID_QUERY',
      );
      expect(message).to.include('exactly one number or Date');
    }
    await rejection(
      sqlOf(s => s.orderBy(o => BigInt(o.id)).rangeBetween(-0.5, 0)),
      'TYPE_MISMATCH',
    );
  });
});

describe('the ends of a window', () => {
  let { orders } = {} as Fixtures;
  before(async () => ({ orders } = await fixtures()));

  it('fill gaps, with options that are written out or captured', async () => {
    const options = { skipNulls: true };
    const filled = orders
      .orderBy(o => o.id)
      .withWindow(
        s => s.orderBy(o => o.id),
        (_, w) => [
          w.last(o => o.note, options),
          w.first(o => o.shipTo, { skipNulls: true })?.city ?? null,
          w.last(o => o.note, {}),
        ],
      );
    expect(await filled.toArray()).to.deep.equal([
      ['gift', null, 'gift'],
      ['gift', 'Oslo', null],
      ['', 'Oslo', ''],
      ['', 'Oslo', null],
      ['rush', 'Oslo', 'rush'],
      ['rush', 'Oslo', null],
    ]);
  });

  it('need an order, and options that are known', async () => {
    for (const selector of [
      (_, w) => w.first(o => o.id),
      (_, w) => w.percentRank(),
      (_, w) => w.cumeDist(),
    ]) {
      await rejection(orders.withWindow(s => s, selector).toSql(), 'UNORDERED_QUERY');
    }
    for (const selector of [
      (_, w) => w.last(o => o.id, { ignoreNulls: true }),
      (_, w) => w.last(o => o.id, true),
      (row, w) => w.last(o => o.id, { skipNulls: row.id > 1 }),
    ]) {
      await rejection(
        orders.withWindow(s => s.orderBy(o => o.id), selector).toSql(),
        'INVALID_ARGUMENT',
      );
    }
  });
});
