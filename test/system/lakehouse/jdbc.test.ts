import { expect } from 'chai';
import { t, type Query, type Spark } from 'typespark';
import { startPostgresql } from '../../support/cluster/postgresql.js';
import { deltaSpark } from '../../support/lakehouse.js';
import { rejection } from '../../support/rejection.js';

const password = "s3cret'pass";

interface Item {
  id: number;
  itemName: string | null;
  code: string;
  weight: number;
  price: number;
  seenAt: Date;
  madeAt: Date;
  day: Date;
  isNew: boolean | null;
  count: number | null;
}

describe('A PostgreSQL database', () => {
  let spark: Spark;
  let database: Awaited<ReturnType<typeof startPostgresql>>;
  let at: { url: string; user: string; password: string };

  before(async () => {
    [spark, database] = await Promise.all([deltaSpark(), startPostgresql(password)]);
    at = { url: database.url, user: 'tester', password };
    await database.sql(`
      create schema shop;
      create table shop."order" (id int, item_name text, code char(3), weight real, price numeric(8, 2),
        seen_at timestamptz, made_at timestamp, day date, is_new boolean, count int);
      insert into shop."order"
      select n, (array['apple', 'Banana', 'a_c', null])[n], 'a', n / 10.0, n * 1.25,
        timestamptz '2024-03-01 12:00+02' + n * interval '1 day', timestamp '2024-03-01 12:00' + n * interval '1 day',
        date '2024-03-01' + n, (array[true, false])[n], nullif(n, 3)
      from generate_series(1, 4) n`);
  });
  after(() => database.stop());

  it("pushes filters down, and gives JavaScript's answer where the database has another", async () => {
    const items = spark.read.jdbc<Item>({ ...at, table: 'shop.order' });
    const rows = await items.orderBy(i => i.id).toArray();
    expect(rows[0]).to.deep.equal({
      id: 1,
      itemName: 'apple',
      code: 'a  ',
      weight: Math.fround(0.1),
      price: 1.25,
      seenAt: new Date('2024-03-02T10:00Z'),
      madeAt: new Date('2024-03-02T12:00Z'),
      day: new Date('2024-03-02'),
      isNew: true,
      count: 1,
    });
    const [noon, tenth] = [new Date('2024-03-03T12:00Z'), Math.fround(0.1)];
    const tests: ((item: Item) => unknown)[] = [
      i => i.itemName !== null && i.itemName < 'a',
      i => i.itemName?.startsWith('a_'),
      i => i.itemName !== 'apple',
      i => i.itemName === "x' or '1' = '1" || i.itemName === 'a\\',
      i => !['apple', 'pear'].includes(i.itemName ?? ''),
      i => (i.itemName === 'apple' ? 0 : 1),
      i => !i.isNew,
      i => i.isNew !== true,
      i => i.count !== 2,
      i => !(i.count !== null && i.count > 1),
      i => i.code === 'a',
      i => i.weight === tenth,
      i => i.price >= 2.5,
      i => i.seenAt < noon,
      i => i.madeAt >= noon,
      i => i.day > noon,
    ];
    const found = tests.map((test, index): Query<string> =>
      items.where(test).select(i => `${index}:${i.id}`),
    );
    const expected = tests.flatMap((test, index) => rows.filter(test).map(i => `${index}:${i.id}`));
    expect(await found.reduce((a, b) => a.union(b)).toArray()).to.have.members(expected);

    const plan = await items
      .where(i => i.id > 2 && i.itemName === 'a_c')
      .select(i => i.price)
      .explain();
    expect(plan)
      .to.include('*GreaterThan(id,2)')
      .and.include('*EqualTo(item_name,a_c)')
      .and.not.include('seen_at');
  });

  it('reads a query, and reads in parallel with no row lost', async () => {
    const query = 'select nullif(n, 7) as "Row Id" from generate_series(1, 100) n -- a comment';
    const schema = t.object({ rowId: t.int.nullable() });
    const numbers = spark.read.jdbc({
      ...at,
      query,
      schema,
      partitionBy: { column: 'rowId', partitions: 3 },
    });
    expect(await numbers.explain()).to.include('numPartitions=3');
    expect(await numbers.aggregate(g => [g.count(), g.sum(r => r.rowId)]).single()).to.deep.equal([
      100, 5043,
    ]);
    const byTime = spark.read.jdbc({
      ...at,
      table: 'shop.order',
      partitionBy: { column: 'seenAt', partitions: 2 },
    });
    expect(await byTime.count()).to.equal(4);
  });

  it('takes the name of a table as a name', async () => {
    await rejection(spark.read.jdbc({ ...at, table: 'user' }).count(), 'TABLE_NOT_FOUND');
    await rejection(
      spark.push([{ inner: { a: 1 } }]).writeJdbc({ ...at, table: 'nested' }),
      'UNSUPPORTED_TYPE',
    );
    const table = 'odd"; drop schema shop cascade; --';
    await spark
      .push([{ itemName: 'a', madeAt: new Date(0), tags: ['x'] }])
      .writeJdbc({ ...at, table });
    expect(await spark.read.jdbc({ ...at, table }).toArray()).to.deep.equal([
      { itemName: 'a', madeAt: new Date(0), tags: ['x'] },
    ]);
    expect(await spark.read.jdbc({ ...at, table: 'SHOP.ORDER' }).count()).to.equal(4);
  });

  it("appends and overwrites in one transaction, and keeps the table's definition", async () => {
    await database.sql(
      `create table shop.stock (id serial, sku uuid primary key, "inStock" int check ("inStock" >= 0))`,
    );
    const target = { ...at, table: 'shop.stock' };
    const stock = (...counts: number[]) =>
      spark
        .push(
          counts.map(n => ({
            inStock: n,
            sku: `00000000-0000-0000-0000-00000000000${Math.trunc(Math.abs(n))}`,
          })),
        )
        .repartition(2);
    const stored = () =>
      database.sql('select "inStock" from shop.stock where id is not null order by 1');

    await rejection(stock(1).writeJdbc(target), 'TARGET_EXISTS');
    await stock(1, 2).writeJdbc(target).append();
    await rejection(stock(3, 4, 5, 1).writeJdbc(target).append(), 'SPARK_ERROR');
    await rejection(stock(3, 4, -5).writeJdbc(target).overwrite(), 'SPARK_ERROR');
    await rejection(stock(3.5).writeJdbc(target).append(), 'INVALID_ROW');
    expect(await stored()).to.deep.equal(['1', '2']);

    await spark.read
      .jdbc<{ inStock: number }>(target)
      .select(s => ({ ...s, inStock: s.inStock * 10 }))
      .writeJdbc(target)
      .overwrite();
    expect(await stored()).to.deep.equal(['10', '20']);
    expect(
      await database.sql("select tablename from pg_tables where schemaname = 'shop' order by 1"),
    ).to.deep.equal(['order', 'stock']);
  });

  it('appends, and refuses to overwrite, for a user who may not create tables', async () => {
    await database.sql(
      `create table log (n int); create user clerk password 'clerk-pass'; grant all on log to clerk`,
    );
    const target = { url: at.url, user: 'clerk', password: 'clerk-pass', table: 'log' };
    await spark
      .range(3)
      .select(n => ({ n }))
      .writeJdbc(target)
      .append();
    await rejection(
      spark
        .push([{ n: 9 }])
        .writeJdbc(target)
        .overwrite(),
      'UNSAFE_OVERWRITE',
    );
    expect(await database.sql('select count(*) from log')).to.deep.equal(['3']);
  });

  it('refuses a write to a temporary view over it', async () => {
    await spark.read.jdbc({ ...at, table: 'shop.order' }).createView('jdbc_items');
    const items = spark.read.table('jdbc_items');
    await rejection(items.writeTable('jdbc_items').append(), 'TARGET_EXISTS');
    expect(await items.count()).to.equal(4);
  });
});
