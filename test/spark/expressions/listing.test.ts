import { expect } from 'chai';
import { t, type Query, type Spark } from 'typespark';
import { expectLikeNode } from '../../support/like-node.js';
import { sharedSpark } from '../../support/shared-spark.js';

const schema = t.object({
  id: t.int,
  unitPrice: t.double,
  xs: t.array(t.double.nullable()),
  words: t.array(t.string.nullable()),
  days: t.array(t.date),
  items: t.array(t.object({ name: t.string, size: t.int })),
  counts: t.map(t.string, t.int),
});
const rows = [
  {
    id: 1,
    unitPrice: 1.005,
    xs: [10, 9, -0, null, 0, -Infinity, 9, null],
    words: ['b', '\uffff', '😀', null, 'B', 'b', 'o', ''],
    days: ['2024-02-01', '1999-01-01', '2024-02-01'].map(day => new Date(day)),
    // Enough for both engines to merge runs, with ties that only a stable sort keeps in order.
    items: Array.from({ length: 100 }, (_, n) => ({ name: `n${n}`, size: (n * 7) % 5 })),
    counts: new Map([['a', 1]]),
  },
  { id: 2, unitPrice: -0.5, xs: [], words: [], days: [], items: [], counts: new Map() },
];
type Row = (typeof rows)[number];

const bySize = (a: Row['items'][number], b: Row['items'][number]) => a.size - b.size;

describe('sorting, and listing the items of a Set or an object', () => {
  let spark: Spark;
  let source: Query<Row>;
  before(async () => {
    spark = await sharedSpark();
    source = spark.push(rows, { schema });
  });

  it('sorts in SQL', () =>
    expectLikeNode(source, r => ({
      numbers: r.xs.toSorted((a, b) => b! - a!),
      words: [...r.words].sort(),
      days: r.days.toSorted((a, b) => a.getTime() - b.getTime()),
      stable: [...r.items].sort(bySize),
      twoKeys: r.items.toSorted((a, b) => b.name.length - a.name.length || a.size - b.size),
      original: r.xs,
    })));

  it('drops repeats in SQL', () =>
    expectLikeNode(source, r => ({
      numbers: [...new Set([...r.xs, 0 / (r.id - r.id), NaN])],
      words: Array.from(new Set(r.words)),
      sizes: new Set(r.items.map(item => item.size)).size,
      sorted: [...new Set(r.words)].sort(),
    })));

  it('takes decimals that are one number for one item', () =>
    expectLikeNode(
      spark.sql<{ xs: number[] }>`SELECT array(1.00000000000000000001, 1, 2) AS xs`,
      r => [...new Set(r.xs)],
    ));

  it('lists properties in SQL', () => {
    const rates = { b: 2, a: 0.5, 7: 1 };
    return expectLikeNode(source, r => ({
      keys: Object.keys(r),
      values: Object.values({ z: r.id, 1: r.unitPrice }),
      entries: r.items.map(item => Object.entries(item)),
      texts: Object.entries({ id: r.id, word: r.words[0] }).map(
        ([key, value]) => `${key}=${value}`,
      ),
      without: Object.fromEntries(Object.entries(r).filter(([key]) => key !== 'items')),
      scaled: Object.fromEntries(Object.entries(rates).map(([key, rate]) => [key, rate * r.id])),
    }));
  });

  it('gives the same from Node where SQL would differ', async () => {
    const lambda = (r: Row) => ({
      asText: r.xs.toSorted(),
      byLocale: r.items.toSorted((a, b) => a.name.localeCompare(b.name, 'en')),
      undefinedLast: [r.id, undefined, 0].sort((a, b) => a! - b!).join(),
      objects: new Set(r.days).size,
      letters: [...new Set(`${r.id}aba`)],
      ofMap: Object.keys(r.counts).length,
      ofArray: Object.keys(r.words).join(),
      someRows: Object.keys({ a: 1, ...(r.id > 1 && { b: 2 }) }),
      reordered: Object.values(r.id > 1 ? { a: 1, b: 2 } : { b: 3, a: 4 }),
      mixed: [
        { a: r.id, b: 2 },
        { b: 3, a: 4 },
      ].map(each => Object.keys(each).join()),
      digits: [r.unitPrice.toFixed(r.id), r.unitPrice.toFixed(20)],
    });
    expect(await source.select(lambda).toArray()).to.deep.equal(rows.map(lambda));
  });
});
