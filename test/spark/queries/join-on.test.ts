import { expect } from 'chai';
import { t, udf } from 'typespark';
import { expectOnlySql, usesNode } from '../../support/only-sql.js';
import { rejection } from '../../support/rejection.js';
import { fixtures, type Customer, type Fixtures, type Order } from './fixtures.js';

const inNode = udf((n: number | null) => n, t.int.nullable());
const EVERY_PAIR = /NestedLoop|Cartesian/;

describe('joinOn', () => {
  let { spark, orders, customers } = {} as Fixtures;
  before(async () => ({ spark, orders, customers } = await fixtures()));

  const conditions: Record<string, (o: Order, c: Customer) => unknown> = {
    'is SQL': (o, c) => o.amount > c.id && o.customerId === c.id,
    'is SQL beside a test in Node': (o, c) => inNode(c.id) < o.amount && c.id === o.customerId,
    'needs Node': (o, c) => o.amount > c.id && inNode(c.id) === o.customerId,
    'needs Node and takes the rows apart': ({ amount, customerId }, { id }) => {
      return inNode(customerId) === inNode(id) && amount > id;
    },
  };
  for (const [name, condition] of Object.entries(conditions)) {
    it(`joins by key when its equality ${name}`, async () => {
      for (const kind of ['inner', 'outer'] as const) {
        const query = orders.joinOn(customers, condition, (o, c) => `${o?.id} ${c?.id}`, kind);
        expect(await usesNode(query)).to.equal(name !== 'is SQL');
        expect(await query.explain())
          .to.match(/HashJoin|SortMergeJoin/)
          .and.not.match(EVERY_PAIR);
        if (kind === 'inner') continue;
        expect(await query.toArray()).to.have.members([
          ...['1 10', '2 10', '3 20', '6 20'],
          ...['4 undefined', '5 undefined', 'undefined 30'],
        ]);
      }
    });
  }

  it('tries every pair when there is no equality', async () => {
    const query = orders.joinOn(
      customers,
      (o, c) => o.amount < c.id,
      (o, c) => [o.id, c.id],
    );
    await expectOnlySql(query);
    expect(await query.explain()).to.match(EVERY_PAIR);
  });

  it('compares in Node as JavaScript does, and only behind the guards', async () => {
    const texts = spark.push(['1', '"1"', 'null', '-0', '0', '[]', '"\\ud83d"', 'bad']);
    const pairs = texts.joinOn(
      texts,
      (a, b) => a !== 'bad' && b !== 'bad' && JSON.parse(a) === JSON.parse(b),
      (a, b) => `${a} ${b}`,
      'left',
    );
    expect(await pairs.toArray()).to.have.members([
      ...['1 1', '"1" "1"', 'null null', '-0 -0', '-0 0', '0 -0', '0 0', '"\\ud83d" "\\ud83d"'],
      ...['[] null', 'bad null'],
    ]);
  });

  it('fails where the condition throws, even if no keys are equal', async () => {
    const [texts, numbers] = [spark.push(['1', 'bad']), spark.push([1, 2])];
    const pairs = texts.joinOn(
      numbers,
      (text, n) => JSON.parse(text) === n,
      text => text,
    );
    await rejection(pairs.toArray(), 'FUNCTION_FAILED');
  });

  it('does not fail on a row that a test of both sides would have turned away', async () => {
    const events = spark.push([
      { kind: 'json', body: '1' },
      { kind: 'text', body: 'bad' },
    ]);
    const wanted = spark.push([{ kind: 'json', id: 1 }]);
    const pairs = events.joinOn(
      wanted,
      (e, w) => e.kind === w.kind && JSON.parse(e.body) === w.id,
      e => e.body,
    );
    expect(await pairs.toArray()).to.deep.equal(['1']);
  });

  it('reads only the columns that its condition does', async () => {
    const rows = spark.sql<{ id: number }>`select 10 id, 9007199254740993 unsafe`;
    const pairs = rows.joinOn(
      customers,
      (r, c) => inNode(r.id) === c.id,
      (_, c) => c.name,
    );
    expect(await pairs.toArray()).to.deep.equal(['Acme']);
  });

  it('refuses bad arguments', async () => {
    const [always, first] = [() => true, (o: Order) => o];
    await rejection(() => orders.joinOn([] as never, always, first), 'INVALID_ARGUMENT');
    await rejection(() => orders.joinOn(customers, 'id' as never, first), 'INVALID_ARGUMENT');
    await rejection(
      () => orders.joinOn(customers, always, first, 'full' as never),
      'INVALID_ARGUMENT',
    );
  });
});

describe('asOfJoin', () => {
  let { spark, orders } = {} as Fixtures;
  before(async () => ({ spark, orders } = await fixtures()));

  it('finds no partner for, and none in, a null key or a time that is null or NaN', async () => {
    const moments = [
      ['a', 1],
      ['a', 5],
      ['a', Infinity],
      ['a', null],
      ['a', NaN],
      [null, 5],
      ['b', 5],
    ] as const;
    const trades = spark.push(moments.map(([key, at]) => ({ key, at })));
    const quotes = trades.where(q => q.at !== 1 && q.key !== 'b');
    const found = trades.asOfJoin(
      quotes,
      { key: x => x.key, otherKey: q => q.key, time: x => x.at, otherTime: q => q.at },
      (x, q) => `${x.key} ${x.at}: ${q ? String(q.at) : 'none'}`,
    );
    await expectOnlySql(found);
    expect(await found.toArray()).to.have.members([
      ...['a 5: 5', 'a Infinity: Infinity'],
      ...['a 1: none', 'a null: none', 'a NaN: none', 'null 5: none', 'b 5: none'],
    ]);
  });

  it('takes all of the last partner of a tie, with its nulls', async () => {
    const quotes = spark.push([
      { at: 1, turn: 1, bid: 10, ask: 11 },
      { at: 2, turn: 2, bid: null, ask: 21 },
      { at: 2, turn: 3, bid: 30, ask: null },
      { at: 4, turn: null, bid: null, ask: null },
    ]);
    const found = (others: typeof quotes) =>
      spark
        .range(5)
        .asOfJoin(others, { time: n => n, otherTime: q => q.at }, (n, q) => ({
          n,
          q: q && { bid: q.bid, ask: q.ask },
        }))
        .orderBy(r => r.n)
        .select(r => r.q)
        .toArray();
    const [one, two, three, four] = [
      [10, 11],
      [null, 21],
      [30, null],
      [null, null],
    ].map(([bid, ask]) => ({ bid, ask }));
    expect(await found(quotes.orderBy(q => q.turn))).to.deep.equal([null, one, three, three, four]);
    expect(await found(quotes.orderByDescending(q => q.turn))).to.deep.equal([
      null,
      one,
      two,
      two,
      four,
    ]);
  });

  it('compares a time with a DATE as midnight in UTC', async () => {
    const midnight = Date.UTC(2024, 0, 2);
    const days = spark.push([new Date(midnight)], { schema: t.date });
    const found = spark
      .push([new Date(midnight - 1), new Date(midnight)])
      .asOfJoin(days, { time: at => at, otherTime: day => day }, (at, day) => [at, day]);
    expect(await found.toArray()).to.have.deep.members([
      [new Date(midnight - 1), null],
      [new Date(midnight), new Date(midnight)],
    ]);
  });

  it('refuses bad arguments', async () => {
    const id = (o: Order) => o.id;
    const sqlOf = on => orders.asOfJoin(orders, on, id).toSql();
    const refused = [
      [undefined, 'INVALID_ARGUMENT', 'asOfJoin'],
      [{ time: id }, 'INVALID_ARGUMENT', '`otherTime`'],
      [{ key: id, time: id, otherTime: id }, 'INVALID_ARGUMENT', 'both `key` and `otherKey`'],
      [{ time: id, otherTme: id }, 'INVALID_ARGUMENT', 'no option `otherTme`'],
      [{ time: id, otherTime: o => o.placedAt }, 'TYPE_MISMATCH', 'times'],
      [{ time: o => o.id > 1, otherTime: o => o.id > 1 }, 'TYPE_MISMATCH', 'a Date, a number'],
      [{ time: o => [o.id, 1], otherTime: o => [o.id, 1] }, 'TYPE_MISMATCH', 'a Date, a number'],
      [{ key: id, otherKey: o => o.category, time: id, otherTime: id }, 'TYPE_MISMATCH', 'keys'],
    ] as const;
    for (const [on, code, advice] of refused) {
      expect((await rejection(() => sqlOf(on), code)).message).to.include(advice);
    }
  });
});
