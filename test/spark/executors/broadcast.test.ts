import { expect } from 'chai';
import type { Query, Spark } from 'typespark';
import { rejection } from '../../support/rejection.js';
import { sharedSpark } from '../../support/shared-spark.js';

describe('a broadcast', () => {
  let spark: Spark;
  let rows: Query<{ id: number }>;
  before(async () => {
    spark = await sharedSpark();
    rows = spark.sql`select id from range(0, 4, 1, 2)`;
  });

  it('is read in any lambda, and here, as it was when it was sent', async () => {
    const table = new Map(Array.from({ length: 100_000 }, (_, id) => [id, { name: `n${id}` }]));
    await using names = await spark.broadcast(table);
    await using floor = await spark.broadcast(1);
    table.clear();
    const nameOf = (id: number) => names.value.get(id * 30_000)!.name;

    const found = await rows
      .where(row => row.id > floor.value)
      .select(row => nameOf(row.id))
      .toArray();
    expect(found).to.have.members(['n60000', 'n90000']);
    expect(nameOf(1)).to.equal('n30000');

    let letters = 0;
    await rows.forEach(row => void (letters += nameOf(row.id).length)).do();
    expect(letters).to.equal(20);
  });

  it('is decoded once in a task, and cannot be changed', async () => {
    await using list = await spark.broadcast({ items: [1] });
    expect(await rows.all(() => Object.is(list.value, list.value))).to.equal(true);

    const append = (items: number[]) => Reflect.apply(Array.prototype.push, items, [2]) > 0;
    await rejection(
      rows.all(() => append(list.value.items)),
      'FUNCTION_FAILED',
    );
    expect(() => append(list.value.items)).to.throw(TypeError);
  });

  it('once destroyed, fails the queries that use it and no others', async () => {
    const [gone, kept] = await Promise.all([spark.broadcast(10), spark.broadcast(10)]);
    const using = rows.select(row => row.id + gone.value);
    const other = rows.select(row => row.id + kept.value);
    expect(await using.sum(x => x)).to.equal(46);

    await gone.destroy();
    await gone.destroy();
    const { message } = await rejection(using.toArray(), 'BROADCAST_DESTROYED');
    expect(message).to.include('broadcast.test.ts');
    await rejection(() => gone.value, 'BROADCAST_DESTROYED');
    expect(await other.sum(x => x)).to.equal(46);
    expect(await rows.sum(row => row.id + kept.value)).to.equal(46);
    await kept.destroy();
  });
});
