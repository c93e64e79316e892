import { expect } from 'chai';
import { t, type Query, type Spark } from 'typespark';
import { expectOnlySql } from '../../support/only-sql.js';
import { scratchFolder } from '../../support/scratch.js';
import { sharedSpark } from '../../support/shared-spark.js';

const schema = t.object({
  id: t.int,
  price: t.decimal(7, 2).nullable(),
  prices: t.array(t.decimal(7, 2).nullable()).nullable(),
  item: t.object({ price: t.decimal(7, 2) }).nullable(),
  digits: t.decimalString(7, 2).nullable(),
  ratio: t.float.nullable(),
  day: t.date.nullable(),
  clock: t.timestampNtz.nullable(),
});

const rows = [
  {
    id: 0,
    price: 12.34,
    prices: [0.1, null],
    item: { price: 5.5 },
    digits: '1.50',
    ratio: 0.25,
    day: new Date('2024-02-29'),
    clock: new Date('2024-03-10T02:30:00.001Z'),
  },
  ...[1, 2].map(id => ({
    id,
    price: null,
    prices: null,
    item: null,
    digits: null,
    ratio: null,
    day: null,
    clock: null,
  })),
];

type Row = (typeof rows)[number];

describe('a choice between a column and a literal', () => {
  let spark: Spark;
  let source: Query<Row>;
  before(async () => {
    spark = await sharedSpark();
    source = spark.push(rows, { schema }) as Query<Row>;
  });

  /** Checks the values against Node's, and gives each property's type in a written file. */
  async function writtenTypes(lambda: (row: Row) => object): Promise<string[]> {
    const query = source.select(lambda);
    await expectOnlySql(query);
    expect(await query.toArray()).to.deep.equal(rows.map(lambda));
    const path = `file:${scratchFolder()}/out`;
    await query.writeParquet(path);
    const columns = spark.sql<{ dataType: string }>(
      Object.assign([`DESCRIBE QUERY SELECT * FROM parquet.\`${path}\``], { raw: [] }),
    );
    return (await columns.toArray()).map(column => column.dataType);
  }

  it('stays DECIMAL however the choice is written', async () => {
    const floor = -99999.99;
    const fees = new Map([[1, 0.5]]);
    const defaults = { price: 0.01 };
    const orZero = (price: number | null): number => {
      if (price === null) return 0;
      return price;
    };
    const byKind = ({ id, price }: Row): number | null => {
      switch (id) {
        case 0:
          return price;
        case 1:
          return 19.99;
        default:
          return 3;
      }
    };
    const orOne = (price = 1): number => price;
    const types = await writtenTypes(x => ({
      nullish: x.price ?? 0,
      or: x.price || 0.5,
      first: x.id > 0 ? 0 : x.price,
      chain: x.id === 0 ? x.price : x.id === 1 ? 1 : 0.07,
      captured: x.price ?? floor,
      lookedUp: x.price ?? fees.get(x.id) ?? 0,
      returned: orZero(x.price),
      switched: byKind(x),
      defaulted: orOne(x.item?.price),
      member: (x.item ?? defaults).price,
    }));
    expect(types).to.deep.equal(Array(10).fill('decimal(7,2)'));
  });

  it('does so inside objects and arrays', async () => {
    const defaults = { price: 0.01 };
    const types = await writtenTypes(x => ({
      written: x.item ?? { price: 0 },
      captured: x.item ?? defaults,
      list: x.prices ?? [0, 1.5],
      items: [0, x.price, 2.5],
      spread: [...(x.prices ?? []), 1],
      mapped: x.prices?.map(price => price ?? 0) ?? null,
      objects: [x.item, { price: 1 }],
    }));
    expect(types).to.deep.equal([
      ...Array(2).fill('struct<price:decimal(7,2)>'),
      ...Array(4).fill('array<decimal(7,2)>'),
      'array<struct<price:decimal(7,2)>>',
    ]);
  });

  it('is a DOUBLE where a literal does not fit', async () => {
    const types = await writtenTypes(x => ({
      fine: x.price ?? 0.005,
      large: x.price ?? 100000,
      huge: x.price ?? 1e9,
      signed: x.price ?? -0,
      nan: x.price ?? NaN,
      oneOfTwo: x.price ?? (x.id === 1 ? 1 : 0.001),
      computed: x.price ?? x.id,
      converted: Number(x.price),
      float: x.ratio ?? 0.1,
    }));
    expect(types).to.deep.equal(Array(9).fill('double'));
  });

  it('keeps a FLOAT, a decimalString, a DATE and a TIMESTAMP_NTZ', async () => {
    const [early, late] = [new Date('1969-07-20'), new Date('9999-12-31')];
    const noon = new Date('1969-07-20T12:00:00.001Z');
    const types = await writtenTypes(x => ({
      float: x.ratio ?? (x.id === 1 ? -0 : NaN),
      digits: x.digits ?? '0.00',
      otherText: x.digits ?? '0',
      negativeZero: x.digits ?? '-0.00',
      day: x.day ?? late,
      days: x.day ?? (x.id === 1 ? early : late),
      time: x.day ?? noon,
      clock: x.clock ?? noon,
      clocks: x.clock ?? (x.id === 1 ? noon : late),
    }));
    expect(types).to.deep.equal([
      ...['float', 'decimal(7,2)', 'string', 'string'],
      ...['date', 'date', 'timestamp', 'timestamp_ntz', 'timestamp_ntz'],
    ]);
  });
});
