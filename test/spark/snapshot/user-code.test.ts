import { Socket } from 'node:net';
import { expect } from 'chai';
import type { Query, Spark } from 'typespark';
import { usesNode } from '../../support/only-sql.js';
import { rejection } from '../../support/rejection.js';
import { sharedSpark } from '../../support/shared-spark.js';

const ROWS = [
  { id: 1, code: 'ab-1', limit: 5, at: new Date('2024-01-01') },
  { id: 2, code: 'cd-22', limit: 15, at: new Date('2024-06-01') },
  { id: 3, code: 'none', limit: 25, at: new Date('2025-01-01') },
];
type Row = (typeof ROWS)[number];

function digitSum(n: number): number {
  let sum = 0;
  for (const digit of String(n)) sum += Number(digit);
  return sum;
}

describe("a user's code", () => {
  let spark: Spark;
  let rows: Query<Row>;
  before(async () => {
    spark = await sharedSpark();
    rows = spark.push(ROWS);
  });

  it('reads a captured Map, Set, Date, RegExp and instance as it does here', async () => {
    class Scale {
      #steps = [10, 20];
      band(n: number) {
        return this.#steps.findLastIndex(step => n > step) + digitSum(n);
      }
    }
    const [names, chosen] = [new Map([[1, 'one']]), new Set([2])];
    const [since, pattern, scale] = [new Date('2024-03-01'), /-(\d+)/g, new Scale()];
    function describeRow(row: Row) {
      const parts = [];
      for (const match of row.code.matchAll(pattern)) parts.push(match[1]);
      return [
        names.get(row.id),
        chosen.has(row.id),
        row.at > since,
        parts,
        scale.band(row.limit),
      ].join();
    }
    const query = rows.select(row => describeRow(row));
    expect(await usesNode(query)).to.equal(true);
    expect(await query.toArray()).to.have.members(ROWS.map(describeRow));
  });

  it('keeps the values that it had when it was handed over, in SQL and in Node', async () => {
    const settings = { limit: 10 };
    let extra = 100;
    const query = rows
      .where(row => row.limit > settings.limit)
      .select(row => digitSum(row.id + extra));
    settings.limit = extra = 0;
    expect(await query.toArray()).to.have.members([3, 4]);
  });

  it('is unaffected by a session, a socket or a destroyed broadcast beside it', async () => {
    const gone = await spark.broadcast([1]);
    await gone.destroy();
    class Job {
      socket = new Socket();
      offset = 9;
      constructor(readonly session: Spark) {}
      shift(n: number) {
        return digitSum(n + this.offset);
      }
      run() {
        return this.session
          .push(ROWS)
          .select(row => this.shift(row.id))
          .toArray();
      }
    }
    const sibling = () => [spark, gone.value];
    expect(await new Job(spark).run()).to.have.members([1, 2, 3]);
    const { message } = await rejection(
      rows.select(() => sibling().length).toArray(),
      'NOT_SHIPPABLE',
    );
    expect(message).to.match(/`spark`, reached through `sibling`, is a Spark session/);
  });

  it('rejects with the line that threw, inside a method', async () => {
    const line = Number(/:(\d+):\d+\)?$/.exec(new Error().stack!.split('\n')[1])![1]);
    class Checker {
      #most = 2;
      check(id: number) {
        if (id <= this.#most) return id;
        throw new RangeError(`no row ${id}`);
      }
    }
    const checker = new Checker();
    const { message } = await rejection(
      rows.select(row => checker.check(row.id)).toArray(),
      'FUNCTION_FAILED',
    );
    expect(message)
      .to.include('no row 3')
      .and.include(`user-code.test.ts:${line + 5}`);
  });

  it('may not write to outside state, even where the rest of it is SQL', async () => {
    let count = 0;
    const stats = { seen: 0 };
    const queries = [
      rows.select(row => row.id + count++),
      rows.where(row => (stats.seen = row.id) > 1),
      rows.select(row => {
        count += 1;
        return row.id;
      }),
    ];
    for (const query of queries) await rejection(query.toArray(), 'UNMERGEABLE_WRITE');
  });
});
