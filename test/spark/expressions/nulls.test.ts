import { expect } from 'chai';
import type { Query, Spark } from 'typespark';
import { expectLikeNode, inSql } from '../../support/like-node.js';
import { sharedSpark } from '../../support/shared-spark.js';

/** Rows whose type hides that all but the last two columns are null. */
interface Unfit {
  n: number;
  s: string;
  xs: number[];
  m: Map<string, number>;
  at: Date;
  nan: number;
  text: string;
}

describe('a null that `strict` would forbid', () => {
  let spark: Spark;
  let source: Query<Unfit>;
  before(async () => {
    spark = await sharedSpark();
    source = spark.sql<Unfit>`
      SELECT double(NULL) AS n, string(NULL) AS s, CAST(NULL AS ARRAY<INT>) AS xs,
        CAST(NULL AS MAP<STRING, INT>) AS m, timestamp(NULL) AS at, double('NaN') AS nan, 'a' AS text`;
  });

  const operations = ({ n, s, xs, m, at }: Unfit, { nan, text }: Unfit) => ({
    arithmetic: [n + 1, n * 0, 1 / n, n / 0, n % 0, 1 % n, n ** 0, -n, n | 0, n >>> 0],
    math: [Math.max(n, 1), Math.min(nan, n), Math.round(n), Math.log(n), Math.atan2(0, n)],
    order: [n < 5, nan > n, n > 0 / 0, s < 'a', at < new Date(0), isNaN(n)],
    sizes: [
      s.length,
      xs.length,
      m.size,
      s.indexOf(''),
      text.indexOf(s),
      s.charCodeAt(0),
      parseInt(s),
    ],
    tests: [
      s.includes(''),
      text.startsWith(s),
      /a/.test(s),
      xs.includes(1),
      xs.some(x => x),
      m.has('a'),
    ],
    texts: [
      s.trim(),
      s.slice(-1),
      s.charAt(-1),
      s.padStart(2),
      text.padEnd(n),
      text.repeat(n),
      s + s,
    ],
    others: [s.replace('', 'a'), text.replace(s, 'b'), s.concat('a'), xs.join(), at.toISOString()],
    lists: [xs.map(x => x), xs.slice(1), xs.concat([1])],
    found: [xs[0], xs.at(-1), xs.indexOf(1), xs.reduce((a, b) => a + b, 0), at.getHours()],
  });

  function expectAllNull([result]: ReturnType<typeof operations>[]): void {
    const nulls = Object.entries(result).map(([name, values]) => [name, values.map(() => null)]);
    expect(result).to.deep.equal(Object.fromEntries(nulls));
  }

  it('gives null when it is in a column', async () => {
    expectAllNull(await inSql(source, row => operations(row, row)));
  });

  for (const value of [null, undefined]) {
    const captured = { n: value, s: value, xs: value, m: value, at: value } as unknown as Unfit;

    it(`converts a captured ${value} as JavaScript does`, () =>
      expectLikeNode(source, ({ nan, text }) => {
        const { n, s, at } = captured;
        return {
          arithmetic: [n + 1, n * 0, 1 / n, n % 0, n ** 0, -n, n | 0, n * text.length],
          math: [Math.max(n, text.length), Math.min(nan, n), Math.round(n)],
          order: [n < text.length, nan > n, s < text, at <= new Date(text.length), isNaN(n)],
          texts: [text.padEnd(n), text.repeat(n), text.replace('a', s), text.concat(s)],
          searches: [text.indexOf(s), text.startsWith(s), /l/.test(s), parseInt(s)],
        };
      }));

    it(`gives null where JavaScript throws on a captured ${value}`, async () => {
      const { s, xs, m, at } = captured;
      const results = await inSql(source, () => [
        s.length,
        xs[0] + 1,
        m.size,
        at.getTime(),
        Array.from(s).length,
      ]);
      expect(results).to.deep.equal([Array(5).fill(null)]);
    });
  }

  it('is dropped by a filter', async () => {
    expect(await source.where(row => row.n < 5 || row.s.length >= 0).count()).to.equal(0);
  });
});
