import { expect } from 'chai';
import fc from 'fast-check';
import { t, type Spark } from 'typespark';
import { expectLikeNode, inSql } from '../../support/like-node.js';
import { rejection } from '../../support/rejection.js';
import { sharedSpark } from '../../support/shared-spark.js';

describe('numbers in SQL', () => {
  let spark: Spark;
  before(async () => {
    spark = await sharedSpark();
  });

  const doubles = (values: number[]) =>
    spark.push(
      values.map(x => ({ x })),
      { schema: t.object({ x: t.double }) },
    );

  it('does not overflow an INT, and keeps the sign of zero', () =>
    expectLikeNode(
      spark.push(
        [2147483647, -2147483648, -4, 0].map(n => ({ n })),
        { schema: t.object({ n: t.int }) },
      ),
      ({ n }) => ({
        next: n + 1,
        square: n * n,
        abs: Math.abs(n),
        negated: -n,
        odd: n % 2,
        decade: Math.floor(n / 10) * 10,
        tenth: n * 0.1,
      }),
    ));

  it('rounds, divides and compares as JavaScript does', () =>
    expectLikeNode(doubles([-2.5, 2.5, -0.7, 0, -0, 1, 5, 1e30, NaN, Infinity]), ({ x }) => ({
      round: Math.round(x),
      floor: Math.floor(x),
      ceil: Math.ceil(x),
      trunc: Math.trunc(x),
      inverse: 1 / x,
      byZero: x / 0,
      remainder: 5 % x,
      log: Math.log(Math.min(x, 1)),
      above: x > 5,
      itself: x === x,
      least: Math.min(1, x),
    })));

  it('keeps the grouping of sums and products', () =>
    expectLikeNode(spark.push([{ a: 0.1, b: 0.2, c: 0.3 }]).repartition(1), ({ a, b, c }) => ({
      sum: a + b + c,
      regroupedSum: a + (b + c),
      product: a * b * c,
      regroupedProduct: a * (b * c),
    })));

  it('finds the exponent of every power of two', () =>
    expectLikeNode(doubles(Array.from({ length: 200 }, (_, n) => 2 ** (n - 100))), ({ x }) =>
      Math.log2(x),
    ));

  it('writes the shortest digits', () => {
    const listed = [
      3,
      1e7,
      0.001,
      1e-6,
      1e-7,
      1e21,
      2e23,
      2 ** 55,
      2 ** -44,
      2 ** 63,
      5e-324,
      -0,
      NaN,
    ];
    const ranges = [
      [1e-6, 2 ** 53],
      [2 ** 53, 1e21],
      [1e-300, 1e-6],
      [1e27, 1e300],
    ];
    const random = fc
      .tuple(fc.constantFrom(...ranges), fc.integer({ min: 1, max: 2 ** 31 - 2 }))
      .map(([[min, max], step]) =>
        Math.exp(Math.log(min) + (Math.log(max) - Math.log(min)) * (step / 2 ** 31)),
      );
    const values = [...listed, ...fc.sample(random, { seed: 1, numRuns: 3000, unbiased: true })];
    return expectLikeNode(doubles(values), ({ x }) => [`${x}`, String(-x)]);
  });

  it('reads numbers from text', () =>
    expectLikeNode(
      spark.push(
        ['', '12abc', ' 12 ', '1d', '0x1f', '0b101', '-0', 'infinity', '-Infinity'].map(s => ({
          s,
        })),
      ),
      ({ s }) => ({ number: Number(s), float: parseFloat(s), integer: parseInt(s) }),
    ));

  it('compares decimals as the numbers that they are read as', () =>
    expectLikeNode(
      spark.sql<{ d: number }>`
        SELECT CAST(d AS DECIMAL(38, 20)) AS d
        FROM VALUES ('0.1'), ('0.10000000000000000001'), ('0.1000000000000001'), ('0.3') AS v(d)`,
      ({ d }) => ({ same: d === 0.1, above: d > 0.1, sum: d + 0.2, listed: [0.1, 5].includes(d) }),
    ));

  it('reads a decimalString as the text it comes back as', () =>
    expectLikeNode(
      spark.push([{ d: '0.0000000001' }, { d: '-12.5000000000' }, { d: '0.0000000000' }], {
        schema: t.object({ d: t.decimalString(20, 10) }),
      }),
      ({ d }) => ({ text: `${d}!`, length: d.length, number: Number(d), zero: d === '0' }),
    ));

  it('compares a bigint exactly', () =>
    expectLikeNode(
      spark.push([{ id: 2n ** 53n }, { id: 2n ** 53n + 1n }, { id: 0n }], {
        schema: t.object({ id: t.bigint }),
      }),
      ({ id }) => ({
        same: id === 9007199254740993n,
        above: id > 9007199254740992,
        text: `${id}`,
        number: Number(id),
        set: !!id,
      }),
    ));

  it('rounds the exact value of a double in `toFixed`', () => {
    const halves = [0, 2, 5, 11].flatMap(digits =>
      Array.from({ length: 200 }, (_, n) => Number(`${n * 37 - 900}5e-${digits + 1}`)),
    );
    const edges = [1.005, 0.49999999999999994, 0.9999999999999999, -1e-20, -0, NaN, -Infinity];
    const large = [2 ** 52 - 0.5, 2 ** 53, -(2 ** 63), 123456789012345680000, 1e21 - 2 ** 17, 1e21];
    const others = fc.sample(fc.double({ min: -1e22, max: 1e22 }), { seed: 1, numRuns: 300 });
    return expectLikeNode(doubles([...halves, ...edges, ...large, ...others]), ({ x }) => [
      x.toFixed(),
      x.toFixed(2),
      x.toFixed(5),
      x.toFixed(11),
    ]);
  });

  it('names the column in place of rounding a BIGINT', async () => {
    const source = spark.sql<{ orderId: number }>`SELECT 9007199254740993 AS order_id`;
    const error = await rejection(source.select(o => o.orderId / 2).toArray(), 'UNSAFE_INTEGER');
    expect(error.message).to.include('order_id');
    expect(await inSql(source, o => o.orderId === 9007199254740992)).to.deep.equal([false]);
  });
});
