import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { expect } from 'chai';
import { formatISO } from 'date-fns';
import _ from 'lodash';
import { t, udf, type Spark } from 'typespark';
import { expectEveryTypeToSurvive } from '../../support/every-type.js';
import { rejection } from '../../support/rejection.js';
import { sharedSpark } from '../../support/shared-spark.js';
import { wideTable } from '../../support/wide-table.js';

/** Nothing can tell the type of what this returns but running it. */
const opaque = <T>(value: T): T => structuredClone(value);

function fibonacci(n: number): number {
  return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

class Tariff {
  static #unit = 'EUR';
  #steps: number[];
  constructor(...steps: number[]) {
    this.#steps = steps;
  }
  static label(amount: number) {
    return `${amount.toPrecision(2)} ${Tariff.#unit}`;
  }
  band(amount: number) {
    let band = 0;
    while (amount >= this.#steps[band]) band++;
    return band;
  }
}

describe('the values of a function that runs in Node', () => {
  let spark: Spark;
  before(async () => {
    spark = await sharedSpark();
  });
  const range = (count: number, partitions = 2) =>
    spark.sql<{ id: number }>`select id from range(0, ${count}, 1, ${partitions})`;

  it('gives the same values on a cluster whose settings would change the layout of Arrow', async () => {
    await spark.sql`set spark.sql.execution.arrow.useLargeVarTypes=true`.toArray();
    await spark.sql`set spark.sql.execution.arrow.compression.codec=lz4`.toArray();
    await expectEveryTypeToSurvive(spark);
  });

  it('are those of a wide table, whether its rows are sampled, kept or visited', async () => {
    const { rows, schema } = wideTable({ nested: true });
    const table = spark.push(rows, { schema }).orderBy(row => row.id);
    expect(await table.select(row => opaque(row)).toArray()).to.deep.equal(rows);
    const describe = (row: (typeof rows)[number]) => ({ ...row, name1: opaque(row.tags9) });
    expect(await table.select(describe).toArray()).to.deep.equal(rows.map(describe));

    let length = 0;
    await table.forEach(row => void (length += JSON.stringify(row).length)).do();
    expect(length).to.equal(rows.map(row => JSON.stringify(row)).join('').length);
  });

  it('may be of every type', () => expectEveryTypeToSurvive(spark));

  it('come from closures, classes, collections, built-ins and npm packages', async () => {
    const tariff = new Tariff(2, 5);
    const names = new Map([[1, { text: 'one' }]]);
    const odd = new Set([1, 3]);
    const start = new Date('2024-02-28T12:00:00Z');
    const pattern = /(?<=a)\d/u;
    const adder = (amount: number) => (x: number) => [x, amount].reduce((a, b) => a + b);
    const addTen = adder(10);
    const lambda = ({ id }: { id: number }) => ({
      recursive: fibonacci(id + 5),
      closure: addTen(id),
      instance: tariff.band(id),
      static: Tariff.label(id),
      map: opaque(names).get(id)?.text ?? null,
      set: opaque(odd).has(id),
      date: new Date(opaque(start).setUTCDate(28 + id)),
      regexp: pattern.exec(`b1a${id}`)?.[0] ?? null,
      builtIn: createHash('sha256').update(String(id)).digest('hex'),
      esm: formatISO(id * 1e11),
      commonJs: _.kebabCase(`Row Number${id}`),
    });
    const expected = [0, 1, 2, 3].map(id => lambda({ id }));
    expect(await range(4).select(lambda).toArray()).to.have.deep.members(expected);
  });

  it('stay with their rows across batches and partitions', async () => {
    const text = udf((id: number) => `é${id}`, t.string);
    const matching = await range(45_000, 3)
      .select(row => ({ id: row.id, text: text(row.id) }))
      .where(row => row.text === `é${row.id}`)
      .count();
    expect(matching).to.equal(45_000);
  });

  it("use this process's time zone and locale, and not its environment", async () => {
    const { TZ } = process.env;
    Object.assign(process.env, { TZ: 'Asia/Kathmandu', TYPESPARK_TEST_SECRET: 'secret' });
    try {
      const local = (id: number) => `${new Date(id).toString()} ${(1234.5).toLocaleString()}`;
      const row = await range(1)
        .select(({ id }) => ({ local: local(id), inherited: String(execSync('env')) }))
        .single();
      expect(row.inherited).to.include('TZ=').and.not.include('TYPESPARK_TEST_SECRET');
      expect(row.local).to.equal(local(0));
      expect(row.local).to.include('05:30:00 GMT+0530');
    } finally {
      delete process.env.TYPESPARK_TEST_SECRET;
      if (TZ === undefined) delete process.env.TZ;
      else process.env.TZ = TZ;
    }
  });

  describe('have a sampled type', () => {
    it('of any shape, in which numbers may later have fractions', async () => {
      const lambda = ({ id }: { id: number }) =>
        opaque({
          amount: id < 2000 ? 1 : 0.5,
          serial: BigInt(id),
          placedAt: new Date(id),
          pair: [id, 'text'],
          lineItems: [{ unitPrice: id }],
          byName: new Map([['a', true]]),
        });
      const last = await range(3000)
        .select(lambda)
        .orderByDescending(row => row.placedAt)
        .first();
      expect(last).to.deep.equal(lambda({ id: 2999 }));
    });

    it('even if only the last row of the last partition shows it', async () => {
      const rare = (id: number) => opaque(id === 29_999 ? { note: 'x', list: [1] } : { list: [] });
      const rows = await range(30_000, 6)
        .select(row => rare(row.id))
        .where(row => row.list.length > 0)
        .toArray();
      expect(rows).to.deep.equal([{ note: 'x', list: [1] }]);
    });

    it('or none, if there are no rows or only nulls', async () => {
      const none = range(2).where(row => row.id > 5);
      expect(await none.select(row => opaque({ id: row.id })).toArray()).to.deep.equal([]);
      expect(await none.sum(row => opaque(row.id))).to.equal(0);
      const blanks = range(2).select(row => ({ id: row.id, a: opaque(null), b: opaque([]) }));
      expect(await blanks.orderBy(row => row.id).first()).to.deep.equal({ id: 0, a: null, b: [] });
    });
  });

  describe('are never coerced', () => {
    it('to a sampled type', async () => {
      const late = range(3000).select(row => opaque({ size: row.id < 2999 ? 1 : '1' }));
      const { message } = await rejection(late.toArray(), 'FUNCTION_RESULT_TYPE');
      expect(message).to.include('`result.size`').and.include('the string "1"').and.include('udf(');
    });

    it('to each other', async () => {
      const mixed = range(2).select(row => opaque(row.id ? 1 : 'a'));
      expect((await rejection(mixed.toArray(), 'FUNCTION_RESULT_TYPE')).message).to.include('udf(');
    });

    it('to a stated type', async () => {
      const half = udf((id: number) => id / 2, t.int);
      const halves = range(2).select(row => half(row.id));
      const { message } = await rejection(halves.toArray(), 'FUNCTION_RESULT_TYPE');
      expect(message).to.include('the number 0.5').and.include('values.test.ts');
    });

    it('from a BIGINT that no number holds', async () => {
      const big = spark.sql<{ id: number }>`select 9007199254740993 as id`;
      await rejection(
        big.select(row => fibonacci(row.id % 2) + opaque(row.id)).first(),
        'UNSAFE_INTEGER',
      );
    });
  });
});
