import { expect } from 'chai';
import { t, udf } from 'typespark';
import { expectOnlySql, usesNode } from '../../support/only-sql.js';
import { rejection } from '../../support/rejection.js';
import { withSettings } from '../../support/spark-settings.js';
import { fixtures, type Fixtures, type Order } from './fixtures.js';

const lengthInNode = udf((text: string) => text.length, t.int);
const hasNoteInNode = udf((note: string | null) => note !== null, t.boolean);

describe('a smaller group', () => {
  let { orders } = {} as Fixtures;
  before(async () => ({ orders } = await fixtures()));

  it('calls a function in Node only on its rows, wherever its own test runs', async () => {
    const query = orders.aggregate(g => ({
      sqlGuard: g.where(o => o.note !== null).sum(o => lengthInNode(o.note)),
      nodeGuard: g.where(o => hasNoteInNode(o.note)).sum(o => lengthInNode(o.note)),
      twoGuards: g
        .where(o => hasNoteInNode(o.note))
        .where(o => lengthInNode(o.note) > 0)
        .toArray(
          o => o.note.normalize('NFD'),
          o => -lengthInNode(o.note) * o.id,
        ),
      inferred: g.where(o => o.shipTo !== null).max(o => o.shipTo.city.normalize('NFD')),
      tested: g.where(o => o.note !== null).all(o => lengthInNode(o.note) === 4),
      row: g.where(o => o.note !== null).minBy(o => lengthInNode(o.note))?.id,
      none: g.where(o => o.id < 0).max(o => o.note.normalize('NFD')),
    }));
    expect(await usesNode(query)).to.equal(true);
    expect(await query.single()).to.deep.equal({
      sqlGuard: 8,
      nodeGuard: 8,
      twoGuards: ['rush', 'gift'],
      inferred: 'Oslo',
      tested: false,
      row: 3,
      none: null,
    });
    const unguarded = orders.aggregate(g => g.sum(o => lengthInNode(o.note)));
    await rejection(unguarded.single(), 'FUNCTION_FAILED');
  });

  it('computes SQL that can fail only on its rows, and SQL on its way to Node too', async () => {
    const result = orders.aggregate(g => {
      const whole = g.where(o => Number.isInteger(o.amount));
      return {
        total: whole.sum(o => BigInt(o.amount)),
        kinds: whole.countDistinct(o => BigInt(o.amount)),
        large: whole.where(o => BigInt(o.amount) > 100n).count(),
        digits: whole.sum(o => lengthInNode(String(BigInt(o.amount)))),
        declared: whole.sum(o => {
          const text = String(BigInt(o.amount));
          return lengthInNode(text) + text.length;
        }),
      };
    });
    expect(await result.single()).to.deep.equal({
      total: 1280n,
      kinds: 3,
      large: 1,
      digits: 9,
      declared: 18,
    });
  });

  it('makes the columns of a pivot, in SQL', async () => {
    const categories = ['books', 'games', "it's none"];
    const pivot = orders
      .groupBy(o => o.customerId)
      .select(g => ({
        customer: g.key,
        ...Object.fromEntries(
          categories.map(c => [c, g.where(o => o.category === c).sum(o => o.amount)]),
        ),
      }))
      .where(r => r.customer === 10);
    await expectOnlySql(pivot);
    expect(await pivot.single()).to.deep.equal({
      customer: 10,
      books: 12.5,
      games: 1200,
      "it's none": 0,
    });
  });
});

describe('statistics and members of a group', () => {
  let { spark, orders } = {} as Fixtures;
  before(async () => ({ spark, orders } = await fixtures()));

  it('has no correlation with a value that never changes, however the rows are divided', async () => {
    // The mean of eleven of any of these is not quite the number itself.
    const constants = [0.1, 0.2, 0.4];
    const query = spark.range(22).aggregate(g => ({
      constant: constants.map(
        c =>
          g.correlation(
            n => n,
            () => c,
          ) ??
          g.correlation(
            () => c,
            n => n,
          ),
      ),
      amongPairs: g.correlation(
        n => (n < 20 ? n : null),
        n => (n < 20 ? 0.1 : n),
      ),
    }));
    await withSettings(spark, { 'spark.sql.ansi.enabled': 'true' }, async () => {
      expect(await query.single()).to.deep.equal({
        constant: [null, null, null],
        amongPairs: null,
      });
    });
  });

  it('finds percentiles among zeros, infinities and nulls', async () => {
    const numbers = spark.push([-0, 0, -0, 0, 1, 3, null, Infinity, Infinity, -Infinity]);
    const found = numbers.aggregate(g => [
      g.percentile(n => n, 0),
      g.median(n => n),
      g.percentile(n => n, 0.6875),
      g.percentile(n => n, 0.95),
      g.where(n => n === null).median(n => n),
      g.where(n => n === 3).stddev(n => n),
    ]);
    expect(await found.single()).to.deep.equal([-Infinity, 0, 2, Infinity, null, null]);
  });

  it('gives all of one row where keys tie, and rows that hold a Map', async () => {
    const rows = spark
      .range(200)
      .repartition(4)
      .select(n => ({ n, twice: n * 2, text: `${n}` }));
    const tied = await rows.aggregate(g => g.maxBy(r => r.n % 2)).single();
    expect(tied).to.deep.equal({ n: tied.n, twice: tied.n * 2, text: `${tied.n}` });
    expect(tied.n % 2).to.equal(1);

    const maps = [2, 1, 3].map(id => ({ id, counts: new Map([['a', id]]) }));
    const members = spark.push(maps).aggregate(g => ({
      all: g.toArray(
        r => r,
        r => r.id,
      ),
      least: g.minBy(r => r.id),
    }));
    expect(await members.single()).to.deep.equal({
      all: [maps[1], maps[0], maps[2]],
      least: maps[1],
    });
  });

  it('refuses arguments that are missing, of the wrong type or different for each row', async () => {
    const refused = [
      [g => g.percentile(o => o.amount, 95), 'INVALID_ARGUMENT', 'from 0 to 1'],
      [g => g.percentile(o => o.amount), 'INVALID_ARGUMENT', 'from 0 to 1'],
      [g => g.percentile(o => o.amount, g.count() / 10), 'INVALID_ARGUMENT', 'same for every row'],
      [g => g.median(o => o.category), 'TYPE_MISMATCH', '`median` needs numbers'],
      [g => g.stddev(o => o.placedAt), 'TYPE_MISMATCH', '`stddev` needs numbers'],
      [g => g.correlation(o => o.amount), 'INVALID_ARGUMENT', '`correlation` needs a function'],
      [g => g.where().count(), 'INVALID_ARGUMENT', '`where` needs a function'],
      [g => g.all(), 'INVALID_ARGUMENT', '`all` needs a function'],
      [g => g.minBy(), 'INVALID_ARGUMENT', '`minBy` needs a function'],
      [
        g => g.where(o => o.amount > g.average(x => x.amount)).count(),
        'INVALID_QUERY',
        'one row at a time',
      ],
    ] as const;
    for (const [selector, code, advice] of refused) {
      expect((await rejection(orders.aggregate(selector).toSql(), code)).message).to.include(
        advice,
      );
    }
  });
});

describe('subtotals', () => {
  let { orders } = {} as Fixtures;
  before(async () => ({ orders } = await fixtures()));

  const keyOf = (size: number) => {
    const properties = Array.from({ length: size }, (_, index) => `p${index}: o.id + ${index}`);
    return new Function(`return o => ({ ${properties.join(', ')} })`)() as (o: Order) => object;
  };

  it('are told from null keys, and add up the column that is also their key', async () => {
    const rows = await orders
      .where(o => o.customerId !== 99)
      .rollup(o => ({ customerId: o.customerId }))
      .select(g => [
        g.isTotal.customerId ? 'all' : String(g.key.customerId),
        g.key.customerId,
        g.sum(o => o.customerId),
      ])
      .toArray();
    expect(rows).to.have.deep.members([
      ['10', 10, 20],
      ['20', 20, 40],
      ['null', null, 0],
      ['all', null, 60],
    ]);
  });

  it('are none when there are no rows, even if the key comes from Node', async () => {
    const none = orders.where(o => o.id < 0);
    const inSql = none.rollup(o => ({ category: o.category })).select(g => g.count());
    const inNode = none
      .cube(o => JSON.parse(`{ "id": ${o.id} }`) as { id: number })
      .select(g => (g.isTotal.id ? g.count() : g.key.id));
    expect(await inSql.union(inNode).toArray()).to.deep.equal([]);
  });

  it('take a key of up to 12 properties for a cube, and 64 for a rollup', async () => {
    for (const [method, most] of [
      ['cube', 12],
      ['rollup', 64],
    ] as const) {
      const sqlOf = (size: number) =>
        orders[method](keyOf(size))
          .select(g => g.count())
          .toSql();
      const [, columns] = new RegExp(`GROUP BY ${method.toUpperCase()}\\((.*)\\)`).exec(
        await sqlOf(most),
      );
      expect(columns.split(',')).to.have.length(most);
      const { message } = await rejection(sqlOf(most + 1), 'INVALID_ARGUMENT');
      expect(message).to.include(`1 to ${most} properties`);
    }
  });

  it('refuse a key that is not an object, and an aggregate that reads the key', async () => {
    for (const key of [o => o.category, o => [o.category, o.id], () => ({}), () => null]) {
      const { message } = await rejection(
        orders
          .rollup(key)
          .select(g => g.count())
          .toSql(),
        'INVALID_ARGUMENT',
      );
      expect(message).to.include('must be an object');
    }
    const reading = orders.cube(o => ({ id: o.id })).select(g => g.count(o => o.id === g.key.id));
    expect((await rejection(reading.toSql(), 'INVALID_QUERY')).message).to.include(
      'key of a subtotal',
    );
  });
});
