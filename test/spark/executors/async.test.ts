import { once } from 'node:events';
import { appendFile, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { t, type Spark } from 'typespark';
import { rejection } from '../../support/rejection.js';
import { scratchFolder } from '../../support/scratch.js';
import { sharedSpark } from '../../support/shared-spark.js';

describe('Async functions on the executors', () => {
  let spark: Spark;
  let url: string;
  let calls: number[];
  let [open, mostOpen] = [0, 0];
  const server = createServer((request, response) => {
    const n = Number(request.url?.slice(1));
    calls.push(n);
    mostOpen = Math.max(mostOpen, ++open);
    // Later calls end sooner, so that results come back out of order.
    setTimeout(() => (open--, response.end(String(n * n))), 30 - (n % 4) * 5);
  });
  const upTo = (count: number) => Array.from({ length: count }, (_, n) => n);

  before(async () => {
    spark = await sharedSpark();
    await once(server.listen(0, '127.0.0.1'), 'listening');
    url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  });
  after(() => server.close());
  beforeEach(() => ([calls, mostOpen] = [[], 0]));

  const Square = t.object({ baseValue: t.long, square: t.long });
  const squareOf = async (n: number) => Number(await (await fetch(`${url}/${n}`)).text());
  const squares = (count: number, concurrency = 5) =>
    spark
      .range(count)
      .coalesce(1)
      .selectAsync(async n => ({ baseValue: n, square: await squareOf(n) }), Square, {
        concurrency,
      });

  it('calls once for each row, so many at a time, whatever reads the results', async () => {
    const rows = squares(40);
    const read = rows
      .join(
        rows,
        r => r.baseValue,
        r => r.baseValue,
        (a, b) => ({ ...a, other: b.square }),
      )
      .select(r => ({
        n: r.baseValue,
        parsed: JSON.parse(`[${r.square}, ${r.other}]`) as number[],
      }))
      .orderByDescending(r => r.n);
    expect(await read.toArray()).to.deep.equal(
      upTo(40)
        .reverse()
        .map(n => ({ n, parsed: [n * n, n * n] })),
    );
    expect(calls.toSorted((a, b) => a - b)).to.deep.equal(upTo(40));
    expect(mostOpen).to.equal(5);
  });

  it('calls again in each action, for only the rows taken, and not again behind a cache or a view', async () => {
    const rows = squares(6);
    expect(await rows.take(2).toArray()).to.have.length(2);
    expect(calls).to.have.length(2);
    expect(await rows.count()).to.equal(6);
    expect(await rows.explain()).to.be.a('string');
    expect(calls).to.have.length(8);
    const cached = rows.cache();
    await cached.first();
    expect(await cached.sum(r => r.square)).to.equal(55);
    expect(calls).to.have.length(14);
    cached.unpersist();

    await rows.createView('awaited_squares');
    expect(await spark.read.table('awaited_squares').count()).to.equal(6);
    expect(calls).to.have.length(20);
  });

  it('goes through many batches, and shows a missing value as `undefined` after an await', async () => {
    const describe = async (note: string | undefined, written: null) => {
      await Promise.resolve();
      return `${note === undefined} ${typeof note === 'string' && written === undefined}`;
    };
    const rows = spark.range(25_000).select(n => ({ note: n % 3 === 0 ? undefined : 'x' }));
    const results = rows.selectAsync(r => describe(r.note, null), t.string, { concurrency: 100 });
    const counts = await results
      .groupBy(text => text)
      .select(g => `${g.key} ${g.count()}`)
      .toArray();
    expect(counts).to.have.members(['true false 8334', 'false false 16666']);
  });

  it('awaits the callback of forEachAsync, and merges what it counts', async () => {
    let total = 0;
    const action = spark
      .range(20)
      .coalesce(1)
      .forEachAsync(
        async n => {
          const square = await squareOf(n);
          total += square;
        },
        { concurrency: 4 },
      );
    await action.do();
    expect([total, calls.length, mostOpen]).to.deep.equal([2470, 20, 4]);

    const racing = spark.range(2).forEachAsync(async n => {
      total += await squareOf(n);
    });
    await rejection(racing.do(), 'UNMERGEABLE_WRITE');
  });

  it("fails with the user's line on a rejection, and on a promise that never settles", async () => {
    const refuse = async (n: number) => {
      await sleep(1);
      throw new RangeError(`refused ${n}`);
    };
    const { message } = await rejection(
      spark
        .range(1)
        .selectAsync(n => refuse(n), t.long)
        .count(),
      'FUNCTION_FAILED',
    );
    const source = readFileSync(new URL(import.meta.url), 'utf8').split('\n');
    const line = source.findIndex(text => text.includes('throw new RangeError')) + 1;
    expect(message).to.include('RangeError: refused 0').and.include(`async.test.ts:${line}`);

    const stuck = spark.range(1).forEachAsync(() => new Promise(() => undefined));
    expect((await rejection(stuck.do(), 'FUNCTION_FAILED')).message).to.include(
      'nothing will ever settle',
    );
    const floating = spark.range(1).forEachAsync(async n => {
      void refuse(n);
      await sleep(50);
    });
    expect((await rejection(floating.do(), 'FUNCTION_FAILED')).message).to.include('refused 0');
    await rejection(
      () => spark.range(1).forEachAsync(refuse, { concurrency: 0 }),
      'INVALID_ARGUMENT',
    );
  });

  it('loses nothing that a synchronous forEach starts', async () => {
    const floating = spark
      .range(100)
      .coalesce(1)
      .forEach(n => {
        void fetch(`${url}/${n}`);
      });
    expect((await rejection(floating.do(), 'FUNCTION_FAILED')).message).to.include('forEachAsync');
    expect(calls.length).to.be.at.most(1);

    const file = join(scratchFolder(), 'seen');
    await spark
      .range(50)
      .forEach(() => appendFile(file, 'x', () => undefined))
      .do();
    expect(readFileSync(file, 'utf8')).to.have.length(50);
  });
});
