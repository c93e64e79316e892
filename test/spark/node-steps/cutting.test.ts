import { expect } from 'chai';
import lodash from 'lodash';
import { t, udf, type Query, type Spark } from 'typespark';
import { sharedSpark } from '../../support/shared-spark.js';

interface Item {
  sku: string;
  price: number;
}

const orders = [
  {
    id: 1,
    kind: 'unit',
    title: 'Café',
    price: 'abc',
    qty: -3,
    x: 1.23456,
    digits: 1,
    placed: new Date('2024-01-31T00:00:00Z'),
    scores: [9, 1, 5],
    again: [3, 1, 3],
    items: [
      { sku: 'a', price: 10 },
      { sku: 'b', price: 30 },
    ],
    customer: { name: 'Ada', tags: ['new'] },
    stock: new Map([['a', 2]]),
  },
  {
    id: 2,
    kind: 'bulk',
    title: 'Tea',
    price: '12',
    qty: 4,
    x: 2.5,
    digits: 3,
    placed: new Date('2024-02-10T12:00:00Z'),
    scores: [2],
    again: [],
    items: [{ sku: 'c', price: 1 }],
    customer: { name: 'Bo', tags: [] as string[] },
    stock: new Map([['c', 0]]),
  },
];
type Order = (typeof orders)[number];

function halve(items: Item[]): number {
  let saved = 0;
  for (const item of items) saved += item.price /= 2;
  return saved;
}

function parse(text: string, errors: string[] = []): number | null {
  if (!Number.isNaN(Number(text))) return Number(text);
  errors.push(text);
  return null;
}

function collect(o: Order, fixes: Partial<Order> = {}): void {
  if (o.qty < 0) fixes.qty = 0;
}

function collectWith(o: Order, { fixes }: { fixes: Partial<Order>; strict?: boolean }): boolean {
  collect(o, fixes);
  return true;
}

const byValue = (a: number, b: number) => a - b;
const options = { strict: true };
const slugify = (text: string) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
const money = (x: number, digits: number | null = 2) =>
  digits === null ? String(x) : x.toFixed(digits);

function fixesFor(o: Order): { qty?: number; title?: string | null } {
  for (const limit of [0]) if (o.qty < limit) return { qty: 0 };
  return { title: null };
}

/** An absent property comes back as null. */
const withoutNulls = (value: unknown): unknown =>
  lodash.cloneDeepWith(value, (part: unknown) =>
    lodash.isPlainObject(part)
      ? lodash.mapValues(lodash.omitBy(part as object, lodash.isNil), withoutNulls)
      : undefined,
  );

describe('a lambda that is part SQL and part Node', () => {
  let spark: Spark;
  let query: Query<Order>;
  before(async () => {
    spark = await sharedSpark();
    query = spark.push(orders);
  });

  const lambdas: Record<string, (o: Order) => unknown> = {
    'a helper changes items in a loop': o => {
      const saved = halve(o.items);
      return { ...o, saved };
    },
    'it does so after the spread': o => ({ ...o, saved: halve(o.items), n: o.items[0].price }),
    'it does so between two reads': o => [o.items[0].price, halve(o.items), o.items[0].price],
    'a helper fills a parameter that has a default': o => {
      const errors: string[] = [];
      const price = parse(o.price, errors);
      return { id: o.id, price, errors: errors.length };
    },
    'an alias is sorted': o => {
      const sorted = (o.scores ?? []).sort(byValue);
      return { last: sorted.at(-1), first: o.scores[0] };
    },
    'a callback changes its item': o => ({
      doubled: o.items.map(item => (item.price *= 2)),
      total: o.items.reduce((sum, item) => sum + item.price, 0),
    }),
    'a helper fills an object that is then spread': o => {
      const fixes = {};
      collect(o, fixes);
      return { ...o, ...fixes };
    },
    'the object is inside another': o => {
      const fixes = {};
      const ok = collectWith(o, { fixes, ...options });
      return { ...o, ...fixes, ok };
    },
    'a local is read between two changes': o => {
      const first = halve(o.items);
      const between = o.items[0].price;
      return { first, between, second: halve(o.items), id: o.id };
    },
    'two locals name one object': ({ customer, id }) => {
      // eslint-disable-next-line no-var -- as compilers write it
      var tags = id > 0 ? customer.tags : [];
      const both = { tags };
      return { id, size: both.tags.push('x'), seen: customer.tags.length };
    },
    'two parameters name one object': ({ customer, customer: { tags } }) => ({
      size: tags.push('x'),
      seen: customer.tags.length,
    }),
    'a local function changes the row': o => {
      const count = () => o.scores.length;
      const drop = () => o.scores.pop();
      return { before: count(), dropped: drop(), after: count() };
    },
    'a local function has state': o => {
      const next = (() => {
        let n = o.id;
        return () => ++n;
      })();
      return [next(), next()];
    },
    'a package changes its argument': o => ({
      left: lodash.pull(o.scores, 9).length,
      scores: o.scores,
    }),
    'a Date and a Map are changed': o => ({
      ...o,
      moved: o.placed.setUTCDate(1) > 0,
      size: o.stock.set('z', 1).size,
      has: o.stock.has('z'),
    }),
    'the row gains and loses properties': o => ({
      gone: delete (o as Partial<Order>).title,
      extra: Object.assign(o, { extra: 1 }).extra,
      ...o,
    }),
    'the row is read for a property that it gained': (o: Order & { net?: number }) => {
      o.net = o.x - 1;
      return o.net;
    },
    'a spread lacks a key on some rows, or has null for it': o => ({ ...o, ...fixesFor(o) }),
    'a spread stands between two other parts of its call': o => ({
      scores: o.scores.sort(byValue),
      ...(o.scores[0] > 1 ? { top: o.scores.pop() } : {}),
      left: o.scores.length,
    }),
    'an array that is shared stays empty': o => {
      const none: number[] = [];
      return { none, sorted: none.sort(byValue), id: o.id };
    },
    'a spread depends on a condition': o => ({
      ...o,
      ...(o.qty < 0 && { title: slugify(o.title) }),
    }),
    'a Set or Map is spread into an array': o => ({
      once: [...structuredClone(new Set(o.again))],
      entries: [...(o.stock ?? [])],
    }),
    'a written null is no missing argument': o => ({
      rounded: money(o.x, o.digits),
      exact: money(o.x, null),
      both: `${money(o.x, o.digits)} ${money(o.x, null)}`,
    }),
  };
  for (const [name, lambda] of Object.entries(lambdas)) {
    it(`gives what Node gives when ${name}`, async () => {
      const expected = structuredClone(orders).map(lambda);
      expect(withoutNulls(await query.select(lambda).toArray())).to.deep.equal(
        withoutNulls(expected),
      );
    });
  }

  it('tests a later condition after the change that an earlier one makes', async () => {
    const kept = query.where(o => o.id > 0 && halve(o.items) > 0 && o.items[0].price === 5);
    expect(await kept.select(o => o.id).toArray()).to.deep.equal([1]);
  });

  it('runs a declaration that is only there to throw', async () => {
    const check = udf((qty: number) => {
      if (qty < 0) throw new Error('negative');
      return qty;
    }, t.double);
    const checked = query.select(o => {
      // eslint-disable-next-line @typescript-eslint/no-unused-vars -- the point of the test
      const unused = check(o.qty);
      return { id: o.id, slug: slugify(o.title) };
    });
    const error: unknown = await checked.toArray().catch((thrown: unknown) => thrown);
    expect(String(error)).to.contain('negative');
  });

  it('computes a local once for all that read it', async () => {
    const rows = await query
      .select(o => {
        const noise = Math.random().toString(36);
        return { id: o.id, a: noise, b: `${noise}` };
      })
      .toArray();
    expect(rows.map(row => row.a)).to.deep.equal(rows.map(row => row.b));
  });

  it("changes a group's key for all that read it", async () => {
    const rows = await query
      .groupBy(o => ({ scores: o.scores }))
      .select(g => ({ size: g.key.scores.push(0), seen: g.key.scores.length, n: g.count() }))
      .toArray();
    expect(rows).to.have.deep.members([
      { size: 4, seen: 4, n: 1 },
      { size: 2, seen: 2, n: 1 },
    ]);
  });

  describe('with missing values', () => {
    interface Line {
      kind: 'unit';
      title: string;
      price: number;
      email?: string;
      qty?: number;
      max?: number;
    }
    const rules = [(o: Line) => o.price > 0, (o: Line) => o.email !== undefined];
    const pricers = { unit: ({ price, qty = 1 }: Line) => price * qty };

    it('sees them however a function is reached', async () => {
      const lines: Line[] = [
        { kind: 'unit', title: 'Teapot', price: 5 },
        { kind: 'unit', title: 'Teapot', price: 5, email: 'a@example.com', qty: 2, max: 3 },
      ];
      const lambda = (o: Line) => ({
        valid: rules.every(rule => rule(o)),
        total: pricers[o.kind](o),
        short: o.title.normalize().slice(0, o.max),
        rounded: money(o.price, o.max),
        exact: money(o.price, null),
      });
      expect(await spark.push(lines).select(lambda).toArray()).to.deep.equal(lines.map(lambda));
    });
  });
});
