import { expect } from 'chai';
import type { Query, Spark } from 'typespark';
import { rejection } from '../../support/rejection.js';
import { sharedSpark } from '../../support/shared-spark.js';
import { withWarnings } from '../../support/warnings.js';

interface Row {
  id: number;
  price: number;
}

const COUNT = 1000;
const SUM = (COUNT * (COUNT - 1)) / 2;

describe('forEach', () => {
  let spark: Spark;
  let rows: Query<Row>;
  before(async () => {
    spark = await sharedSpark();
    rows = spark.sql<Row>`select id, cast(id / 4 as decimal(10, 2)) as price from range(0, 1000, 1, 3)`;
  });

  it('does nothing until `do`, then merges numbers, decimals, flags and text', async () => {
    let [count, revenue, most, least, text, found, allCheap] = [
      10,
      0,
      -1,
      Infinity,
      '',
      false,
      true,
    ];
    const ids: number[] = [];
    const action = rows.forEach(row => {
      count++;
      revenue += row.price;
      most = Math.max(most, row.id);
      if (row.price < least) least = row.price;
      if (row.id % 400 === 0) text += `${row.id};`;
      if (row.id === 500) found = true;
      allCheap &&= row.price < 200;
      ids.push(row.id);
    });
    await rows.count();
    expect(count).to.equal(10);

    const [, warnings] = await withWarnings(() => action.do());
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.match(/for-each\.test\.ts:\d+ changes `ids`/);
    expect({ count, revenue, most, least, found, allCheap, ids }).to.deep.equal({
      count: 10 + COUNT,
      revenue: SUM / 4,
      most: COUNT - 1,
      least: 0,
      found: true,
      allCheap: false,
      ids: [],
    });
    expect(text.split(';')).to.have.members(['0', '400', '800', '']);
  });

  it('merges into instances and static fields, from runs at the same time', async () => {
    class Processor {
      static rows = 0;
      #total = 0;
      process(row: Row) {
        this.#total += row.id;
        Processor.rows++;
      }
      run() {
        return rows.forEach(row => this.process(row)).do();
      }
      get total() {
        return this.#total;
      }
    }
    const processor = new Processor();
    await Promise.all([
      rows.forEach(row => processor.process(row)).do(),
      rows.forEach(processor.process.bind(processor)).do(),
      processor.run(),
    ]);
    expect([processor.total, Processor.rows]).to.deep.equal([3 * SUM, 3 * COUNT]);
  });

  it('counts each run, and what the program adds meanwhile', async () => {
    let count = 0;
    const action = rows.forEach(() => count++);
    const running = Promise.all([action.do(), action.do()]);
    count += 5;
    await running;
    expect(count).to.equal(2 * COUNT + 5);
  });

  it('changes nothing over no rows, when the job fails, or when it is aborted', async () => {
    let total = 7;
    const add = (row: Row) => {
      total += row.id;
      if (row.id === COUNT - 1) throw new Error('the last row');
    };
    await rows
      .where(row => row.id < 0)
      .forEach(add)
      .do();
    await rejection(rows.forEach(add).do(), 'FUNCTION_FAILED');
    await rejection(rows.forEach(add).do({ signal: AbortSignal.abort() }), 'ABORTED');
    expect(total).to.equal(7);
  });

  it('refuses a write that cannot be merged, before it looks at the source', async () => {
    let last = 0;
    const action = spark.read.table<Row>('no_such_table').forEach(row => (last = row.id));
    const { message } = await rejection(action.do(), 'UNMERGEABLE_WRITE');
    expect(message).to.include('`last`').and.include('pull()').and.include('for-each.test.ts');
    expect(last).to.equal(0);
  });
});
