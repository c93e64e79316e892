import { expect } from 'chai';
import { t, type Schema, type Schema, type Spark } from 'typespark';
import { rejection } from '../../../support/rejection.js';
import { savedFile } from '../../../support/saved-files.js';
import { scratchFolder } from '../../../support/scratch.js';
import { sharedSpark } from '../../../support/shared-spark.js';
import { wideTable } from '../../../support/wide-table.js';

interface Stored {
  orderId: number;
  amount: number;
  zip: string;
  year: number;
}

describe('Parquet and ORC', () => {
  let spark: Spark;
  let orders: string;
  const stored = () =>
    spark.sql<Stored>`
      select 7 as \`Order ID\`, 2.5D as amount, 9007199254740993L as big, date'2024-01-31' as day,
        array(named_struct('UnitPrice', 1.5F, 'sku', 'a')) as lines, '00501' as zip, 2024 as year`;

  before(async () => {
    spark = await sharedSpark();
    orders = `${scratchFolder()}/orders`;
    await stored()
      .writeParquet(orders)
      .partitionBy(o => o.zip)
      .partitionBy(o => o.year);
  });

  it('infers columns, and keeps the leading zeros of a partition value', async () => {
    const query = spark.read.parquet<Stored>(orders);
    expect(await query.select(o => [o.orderId, o.zip, o.year]).toArray()).to.deep.equal([
      [7, '00501', 2024],
    ]);
  });

  it('matches a schema by name at every depth, and widens types', async () => {
    const orc = `${scratchFolder()}/orders`;
    await stored().writeOrc(orc);
    const schema = t.object({
      year: t.long,
      orderId: t.long,
      day: t.timestamp,
      lines: t.array(t.object({ unitPrice: t.double })),
      code: t.string.column('zip'),
    });
    const day = new Date('2024-01-31');
    const expected = [{ year: 2024, orderId: 7, day, lines: [{ unitPrice: 1.5 }], code: '00501' }];
    expect(await spark.read.parquet(orders, { schema }).toArray()).to.deep.equal(expected);
    expect(await spark.read.orc(orc, { schema }).toArray()).to.deep.equal(expected);
  });

  it('lets filters, partition pruning and column pruning reach the scan', async () => {
    const schema = t.object({ orderId: t.long, amount: t.double, zip: t.string, year: t.int });
    for (const query of [
      spark.read.parquet<Stored>(orders),
      spark.read.parquet(orders, { schema }),
    ]) {
      const plan = await query
        .where(o => o.orderId > 5 && o.year === 2024)
        .select(o => o.orderId)
        .explain();
      expect(plan).to.match(/PushedFilters: \[[^\]]*GreaterThan/);
      expect(plan).to.match(/PartitionFilters: \[[^\]]*year/);
      expect(plan).to.match(/ReadSchema: struct<Order ID:int>/);
    }
  });

  it('writes and reads 400 columns, and structs 30 levels deep', async () => {
    let [deep, type]: [unknown, Schema<unknown>] = [new Date(1), t.timestamp];
    for (let level = 0; level < 30; level++) {
      deep = { levelNumber: level, innerPart: deep };
      type = t.object({ levelNumber: t.int, innerPart: type });
    }
    const tables = [
      wideTable({ columns: 400, nested: true }),
      { schema: t.object({ deep: type }), rows: [{ deep }] },
    ];
    for (const { schema, rows } of tables as { schema: Schema<unknown>; rows: unknown[] }[]) {
      const [parquet, orc] = [`${scratchFolder()}/rows`, `${scratchFolder()}/rows`];
      await spark.push(rows, { schema }).writeParquet(parquet);
      await spark.read.parquet(parquet).writeOrc(orc);
      expect(await spark.read.orc(orc, { schema }).toArray()).to.have.deep.members(rows);
    }
  });

  it('refuses a schema that does not fit', async () => {
    const misfits = [
      [t.object({ amount: t.long }), '`amount`', 'DOUBLE'],
      [t.object({ amout: t.double }), 'Did you mean `amount`'],
      [t.object({ lines: t.array(t.object({ sku: t.int })) }), '`lines[].sku`'],
      [t.object({ big: t.double }), '9007199254740993'],
      [t.object({ year: t.date.column('zip') }), '00501'],
    ] as const;
    for (const [schema, ...words] of misfits) {
      const rows = spark.read.parquet<unknown>(orders, { schema }).toArray();
      const { message } = await rejection(rows, 'SCHEMA_MISMATCH');
      for (const word of words) expect(message).to.contain(word);
    }
  });

  it('refuses to round the largest integers, which survive a cast there and back', async () => {
    const path = `${scratchFolder()}/largest`;
    await spark.sql`select 9223372036854775807 as l, 2147483647 as i, cast(null as bigint) as n`.writeParquet(
      path,
    );
    const read = (schema: Schema<unknown>) => spark.read.parquet(path, { schema }).toArray();
    await rejection(read(t.object({ l: t.double })), 'SCHEMA_MISMATCH');
    await rejection(read(t.object({ i: t.float })), 'SCHEMA_MISMATCH');
    expect(await read(t.object({ i: t.double, n: t.double.nullable() }))).to.deep.equal([
      { i: 2147483647, n: null },
    ]);
  });

  it('says when a file is of another format', async () => {
    const path = savedFile('orders.csv', 'id,amount\n1,2.5\n2,3.5\n');
    await rejection(spark.read.parquet(path).count(), 'MALFORMED_FILE');
    await rejection(spark.read.orc(path).count(), 'MALFORMED_FILE');
    await rejection(spark.read.csv(orders).count(), 'MALFORMED_FILE');
  });

  it('reads an empty folder as no rows only with a schema', async () => {
    const schema = t.object({ id: t.long });
    expect(await spark.read.parquet(scratchFolder(), { schema }).count()).to.equal(0);
    await rejection(spark.read.parquet(scratchFolder()).count(), 'PATH_NOT_FOUND');
  });
});
