import { expect } from 'chai';
import dayjs from 'dayjs';
import lodash from 'lodash';
import type { Query, Spark } from 'typespark';
import { expectOnlySql } from '../../support/only-sql.js';
import { rejection } from '../../support/rejection.js';
import { sharedSpark } from '../../support/shared-spark.js';

const orders = [
  {
    id: 1,
    items: [
      { sku: 'a', price: 10, box: { size: 1 } },
      { sku: 'b', price: 30, box: null },
      { sku: 'a', price: 10, box: { size: 1 } },
    ],
  },
  { id: 2, items: [{ sku: 'c', price: 1, box: null }] },
];
type Order = (typeof orders)[number];
type Item = Order['items'][number];

describe('what one step hands to the next', () => {
  let spark: Spark;
  let query: Query<Order>;
  before(async () => {
    spark = await sharedSpark();
    query = spark.push(orders);
  });

  const varying: Record<string, (o: Order) => object[]> = {
    'a choice in a callback': o => o.items.map(i => (i.price > 5 ? { a: i.sku } : { b: i.price })),
    'a conditional spread': o => o.items.map(i => ({ k: i.sku, ...(i.price > 5 && { big: 1 }) })),
    'the spread of a missing object': o => o.items.map(i => ({ k: i.sku, ...i.box })),
    'a choice in an array literal': o => [o.id > 1 ? { a: 1 } : { b: 2 }],
    'a choice inside another object': o => o.items.map(i => ({ in: i.box ? { a: 1 } : { b: 2 } })),
  };
  for (const [name, lambda] of Object.entries(varying)) {
    it(`has only the keys that it was given by ${name}`, async () => {
      const texts = query.selectMany(lambda).select(object => JSON.stringify(object));
      const expected = orders.flatMap(lambda).map(object => JSON.stringify(object));
      expect(await texts.toArray()).to.deep.equal(expected);
    });
  }

  it('has only its own keys after a union', async () => {
    const chosen = query.select((o): { a?: number; b?: number } =>
      o.id > 1 ? { a: 1 } : { b: 2 },
    );
    const both = chosen.union(query.select(() => ({ a: 3, b: 4 }))).union(chosen);
    const keys = await both.select(row => Object.keys(row).join('')).toArray();
    expect(keys).to.have.members(['b', 'a', 'ab', 'ab', 'b', 'a']);
  });

  it('stays in SQL when a callback only copies its item', async () => {
    const rows = spark.sql<{ items: { price: number }[] }>`
      SELECT array(named_struct('price', 2), NULL) AS items`;
    await expectOnlySql(rows.select(o => o.items.map(item => ({ ...item, tax: 1 }))));
  });

  it('finds the key of an object literal by its own spelling only', async () => {
    type Counts = Record<string, number | undefined>;
    const made = (o: Order): { one: Counts; all: Counts[] } => ({
      one: { userId: o.id },
      all: o.items.map(item => ({ userId: item.price })),
    });
    const read = ({ one, all }: ReturnType<typeof made>) => [
      [one.userId, one.user_id ?? -1, all[0].userId, all[0].USERID ?? -1],
      [lodash.identity(one).user_id ?? -1, lodash.identity(all)[0].USERID ?? -1],
    ];
    expect(await query.select(made).select(read).toArray()).to.deep.equal(
      orders.map(made).map(read),
    );
    const [fetched] = await query
      .select(made)
      .where(row => row.one.user_id === undefined)
      .toArray();
    expect(fetched.one.user_id).to.equal(undefined);
  });

  it('finds the key of a pushed row, or of a row that a lambda made, by its own spelling only', async () => {
    type Person = Record<string, unknown> & { skills: Record<string, number | undefined> };
    const people: Person[] = [{ _id: 1, user_id: 7, skills: { 'C++': 5, Go: 2 } }];
    const read = (p: Person) => [
      [p.skills['C#'] ?? 0, p.skills.go ?? 0, lodash.identity(p).skills['C#'] ?? 0],
      ['id' in p, 'userId' in p, 'user_id' in p, lodash.has(p, 'id')].map(Number),
    ];
    const steps: ((p: Person) => Person)[] = [
      p => p,
      p => ({ ...p }),
      p => lodash.identity(p),
      p => ({ userId: p.user_id, skills: p.skills }),
    ];
    for (const step of steps) {
      const found = await spark.push(people).select(step).select(read).toArray();
      expect(found, String(step)).to.deep.equal(people.map(step).map(read));
    }
    const withoutId = spark.push(people).select(({ id, ...rest }) => [id, rest]);
    await rejection(withoutId.toArray(), 'UNKNOWN_COLUMN');
  });

  const selectors: Record<string, (o: Order) => Item[]> = {
    'its array': o => o.items,
    'some of its array': o => (o.items ?? []).filter(item => item.sku === 'a'),
    'copies of its items': o => o.items.map(item => ({ ...item })),
  };
  for (const [name, selector] of Object.entries(selectors)) {
    it(`finds the item of selectMany in its row as JavaScript does, given ${name}`, async () => {
      const combine = (o: Order, item: Item) => ({
        price: item.price,
        position: o.items.indexOf(item),
        others: o.items.filter(other => other !== item).length,
      });
      expect(await query.selectMany(selector, combine).toArray()).to.deep.equal(
        orders.flatMap(o => selector(o).map(item => combine(o, item))),
      );
    });
  }

  it('is still a Buffer', async () => {
    const bytes = query.select(o => ({ data: Buffer.from(`é${o.id}`) }));
    expect(await bytes.select(r => r.data.toString('hex')).toArray()).to.deep.equal([
      'c3a931',
      'c3a932',
    ]);
    expect((await bytes.first()).data.toString()).to.equal('é1');
  });

  it('refuses to convert what was an instance, and still gives its data', async () => {
    class Money {
      constructor(readonly cents: number) {}
      toString() {
        return `$${this.cents / 100}`;
      }
    }
    const prices = query.select(o => ({ price: new Money(o.id) }));
    const json = await prices.select(r => JSON.stringify(r)).toArray();
    expect(json).to.deep.equal(['{"price":{"cents":1}}', '{"price":{"cents":2}}']);
    expect(await prices.first()).to.deep.equal({ price: { cents: 1 } });

    const days = query.select(o => ({ day: dayjs(o.id) }));
    for (const converted of [
      prices.select(r => String(r.price)),
      prices.select(r => lodash.identity(r)).select(r => String(r.price)),
      days.select(r => String(Number(r.day))),
    ]) {
      const { message } = await rejection(converted.toArray(), 'UNKNOWN_COLUMN');
      expect(message).to.match(/`(toString|valueOf)` is not in the row/);
    }
  });

  it('says what to return in place of a value that Spark cannot hold', async () => {
    const advice = async (lambda: (o: Order) => unknown) =>
      (await rejection(query.select(lambda).toArray(), 'FUNCTION_RESULT_TYPE')).message;
    expect(await advice(o => ({ at: { skus: new Set([o.id]) } })))
      .to.include('Set')
      .and.include('[...value]')
      .and.not.include('udf(');
    expect(await advice(o => new URL(`https://example.com/${o.id}`))).to.include('String(value)');
    expect(await advice(o => new Error(`${o.id}`))).to.include('`message`');
  });

  describe('a TIMESTAMP with microseconds', () => {
    const events = () => spark.sql<{ at: Date; local: Date; all: Date[] }>`
      SELECT timestamp_micros(1000000 + id) AS at, array(timestamp_micros(-id)) AS all,
        TIMESTAMP_NTZ '1960-01-01 00:00:00' + INTERVAL '0.000001' SECOND * id AS local
      FROM range(1, 4)`;
    const startOfSecond = (at: Date) => dayjs(at).startOf('second').toDate();

    it('loses them in a Date that a lambda makes', async () => {
      const made = events().select(e => ({
        a: new Date(e.at),
        b: new Date(e.local),
        at: startOfSecond(e.at),
      }));
      expect(await made.distinct().toArray()).to.deep.equal([
        { a: new Date(1000), b: new Date('1960-01-01Z'), at: new Date(1000) },
      ]);
    });

    it('keeps them in a Date that a function hands back, wherever it puts it', async () => {
      const latest = events().select(e => ({ at: lodash.maxBy([...e.all, e.at], Number) }));
      const both = events().select(e => ({ all: lodash.sortBy([e.at, ...e.all], Number) }));
      const digits = await spark.sql<{ micros: number }>`
        SELECT unix_micros(at) AS micros FROM ${latest}
        UNION ALL SELECT unix_micros(all[0]) FROM ${both}`.toArray();
      expect(digits.map(row => row.micros)).to.have.members([
        1000001, 1000002, 1000003, -1, -2, -3,
      ]);
    });
  });
});
