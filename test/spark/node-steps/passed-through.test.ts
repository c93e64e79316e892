import { expect } from 'chai';
import lodash from 'lodash';
import { t, udf, type Query, type Spark } from 'typespark';
import { compile } from '../../../codegen/queries/compile.js';
import { hostFor } from '../../../runtime/api/actions/host.js';
import { sharedSpark } from '../../support/shared-spark.js';

interface Line {
  id: number;
  qty: number;
  price: number;
  rate: number;
  weight: number;
  day: Date;
  at: Date;
  local: Date;
  unitId: string;
  never: number | null;
  sizes: number[];
  visits: Map<string, Date>;
  shipTo: { zipCode: number; since: Date };
}

const COLUMNS = [
  'id:bigint',
  'qty:int',
  'price:decimal(7,2)',
  'rate:decimal(38,20)',
  'weight:float',
  'day:date',
  'at:timestamp',
  'local:timestamp_ntz',
  'UnitID:string',
  'never:smallint',
  'sizes:array<int>',
  'visits:map<string,timestamp>',
  'ShipTo:struct<ZIPCode:int,since:timestamp>',
];
const ALL = COLUMNS.join(',');

/** It goes through a package, so no reading of the code could tell what it gives. */
const copy = <T>(value: T): T => lodash.cloneDeep(value);

function total(sizes: number[]): number {
  let sum = 0;
  for (const size of sizes) sum += size;
  return sum;
}

describe('a column that passes through Node', () => {
  let spark: Spark;
  before(async () => (spark = await sharedSpark()));

  const lines = (count = 3): Query<Line> => spark.sql<Line>`
    SELECT id, int(id + 5) AS qty, CAST(id + 0.25 AS DECIMAL(7, 2)) AS price,
      CAST(id + 0.12345678901234567891 AS DECIMAL(38, 20)) AS rate, float(id + 0.1) AS weight,
      DATE '2024-02-29' AS day, timestamp_micros(1700000000123456 + id) AS at,
      TIMESTAMP_NTZ '1960-01-01 10:00:00.000001' AS local, 'u' AS UnitID, smallint(NULL) AS never,
      array(1, 2) AS sizes, map('a', timestamp_micros(1)) AS visits,
      named_struct('ZIPCode', 101, 'since', timestamp_micros(-1)) AS ShipTo
    FROM range(0, ${count}, 1, 2)`;

  /** Spark's own account of a query's columns, and of each row with all its digits. */
  async function onSpark(query: Query<unknown>): Promise<{ columns: string; rows: string[] }> {
    const columnsOf = query.select(row => ({ ...(row as object) }));
    const described = await spark.sql<{ type: string; text: string }>`
      SELECT typeof(struct(*)) AS type, string(struct(*)) AS text FROM ${columnsOf}`.toArray();
    const columns = described[0].type.slice('struct<'.length, -1);
    return { columns, rows: described.map(row => row.text).sort() };
  }

  const untouched: Record<string, (o: Line) => unknown> = {
    'a package copies the row': o => copy(o),
    'a later spread might replace it': o => ({ ...copy(o), ...JSON.parse('{}') }),
    'the row goes through a loop and an array': o => {
      let last = o;
      for (const each of [o]) last = { ...each };
      return last;
    },
  };
  for (const [name, lambda] of Object.entries(untouched)) {
    it(`keeps its name, type and every digit when ${name}`, async () => {
      const [before, after] = [await onSpark(lines()), await onSpark(lines().select(lambda))];
      expect(before.columns).to.equal(ALL);
      expect(after).to.deep.equal(before);
    });
  }

  it('keeps its type under another name, alone or inside an object', async () => {
    const idOf = (o: Line) => {
      for (;;) return o.id;
    };
    const query = lines().select(o => ({
      key: idOf(o),
      ...copy({ cost: o.price, order: { day: o.day } }),
    }));
    expect((await onSpark(query)).columns).to.equal(
      'key:bigint,cost:decimal(7,2),order:struct<day:date>',
    );
  });

  it('is a result like any other once it is changed', async () => {
    const query = lines().select(o => {
      const { id, price, day, unitId } = copy(o);
      day.setUTCHours(1);
      return { id, price: id === 1 ? price / 3 : price, day, unitId: `${unitId}!` };
    });
    expect((await onSpark(query)).columns).to.equal(
      'id:bigint,price:double,day:timestamp,unit_id:string',
    );
  });

  const late: Record<string, (o: Line) => Partial<Line>> = {
    'a fraction in a BIGINT': () => ({ id: 0.5 }),
    'more digits than a DECIMAL has': () => ({ price: 1 / 3 }),
    'more digits than a FLOAT has': () => ({ weight: 0.1 }),
    '-0 in an INT': () => ({ qty: -0 }),
    '-0 in an array': () => ({ sizes: [-0] }),
    'a time of day in a DATE': () => ({ day: new Date(5) }),
    'values that fit': o => ({
      qty: 0,
      rate: 0.5,
      at: new Date(7),
      visits: o.visits.set('b', new Date(9)),
    }),
  };
  for (const [name, change] of Object.entries(late)) {
    it(`gives the new value when a row after the sample has ${name}`, async () => {
      const lambda = (o: Line) => copy(o.qty === 1204 ? { ...o, ...change(o) } : o);
      const rows = lines(1200);
      const [result, expected] = [
        await rows.select(lambda).toArray(),
        (await rows.toArray()).map(lambda),
      ];
      expect(result.slice(-2)).to.deep.equal(expected.slice(-2));
    });
  }

  it('keeps the types of what runs in Node only because it shares an object', async () => {
    const cents = udf((sizes: number[]) => total(sizes) * 100, t.long);
    const query = lines().select(o => ({
      ...o,
      total: total(o.sizes),
      year: o.at.toLocaleDateString('en', { year: 'numeric' }),
      cents: cents(o.sizes),
      count: o.sizes.length,
    }));
    const [before, after] = [await onSpark(lines()), await onSpark(query)];
    expect(after.columns).to.equal(`${ALL},total:double,year:string,cents:bigint,count:int`);
    expect(after.rows).to.deep.equal(
      before.rows.map(row => row.replace(/}$/, ', 3.0, 2023, 300, 2}')),
    );
  });

  it('keeps them when there are no rows to sample', async () => {
    const query = lines(0).select(o => ({ ...o, total: total(o.sizes) }));
    const { fields } = await compile(query.plan, hostFor(query.session, {}));
    expect(fields.find(({ name }) => name === 'sizes')?.type).to.nested.include({
      'element.type.kind': 'int',
    });
  });

  it('never goes to Node when the code there does not read it', async () => {
    const rows = spark.sql<{ id: number; name: string; sizes: number[] }>`
      SELECT 9007199254740993 AS id, 'é' AS name, array(1, 2) AS sizes`;
    const query = rows.select(o => ({
      ...o,
      slug: o.name.normalize('NFD')[0],
      total: total(o.sizes),
    }));
    expect((await onSpark(query)).rows).to.deep.equal(['{9007199254740993, é, [1, 2], e, 3.0}']);
  });
});
