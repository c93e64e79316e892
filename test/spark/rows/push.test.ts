import { deepStrictEqual } from 'node:assert';
import { randomBytes } from 'node:crypto';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import fc from 'fast-check';
import { t, type Spark } from 'typespark';
import { eventually } from '../../support/own-livy.js';
import { rejection } from '../../support/rejection.js';
import { pushedFiles } from '../../support/session-probes.js';
import { sharedSpark } from '../../support/shared-spark.js';
import { typedRows } from '../../support/typed-rows.js';
import { wideTable } from '../../support/wide-table.js';

describe('push', () => {
  let spark: Spark;
  before(async () => (spark = await sharedSpark()));

  async function filesAddedBy(work: () => Promise<unknown>): Promise<string[]> {
    const before = await pushedFiles(spark);
    await work();
    return (await pushedFiles(spark)).filter(file => !before.includes(file));
  }

  it('gives back a wide table, with its schema and with types that widen from batch to batch', async () => {
    const { rows, schema } = wideTable({ nested: true });
    deepStrictEqual(await spark.push(rows, { schema }).toArray(), rows);

    const nulls = Object.fromEntries(Object.keys(rows[0]).map(name => [name, null]));
    const growing = [{}, { id: 7 }, ...rows.toReversed()];
    const filled = growing.map(row => ({ ...nulls, ...row }));
    deepStrictEqual(await spark.push(growing, { batchSize: 1 }).toArray(), filled);
    const withNull = await spark.push([...growing, null, rows[0]], { batchSize: 1 }).toArray();
    deepStrictEqual(withNull, [...filled, null, rows[0]]);
  });

  it('gives back any typed rows', async () => {
    const survives = fc.asyncProperty(typedRows(25), async ({ schema, rows }) => {
      deepStrictEqual(await spark.push(rows, { schema, batchSize: 7 }).toArray(), rows);
    });
    await fc.assert(survives, { numRuns: 15, seed: 1 });
  });

  it('sends 300,000 rows of 19 columns from a generator', async () => {
    const row = (id: number) => {
      const values = [id, id / 8, `text ${id}`, id % 2 === 0, new Date(id * 1000)];
      return Object.fromEntries(Array.from({ length: 19 }, (_, c) => [`c${c}`, values[c % 5]]));
    };
    function* rows() {
      for (let id = 0; id < 300_000; id++) yield row(id);
    }
    const pushed = spark.push(rows());
    expect(await pushed.sum(r => r.c15 as number)).to.equal((300_000 * 299_999) / 2);
    expect(await pushed.where(r => r.c0 === 299_999).toArray()).to.deep.equal([row(299_999)]);
  });

  it('widens types when a later batch needs it', async () => {
    const rows = [
      { n: 1, home: { tags: [] }, byId: new Map([[1, null]]) },
      { n: 2 ** 53 - 1, home: null, note: null },
      { n: -0, home: { tags: [{ a: 1 }], zipCode: '007' }, byId: new Map([[1.5, [NaN]]]) },
      { n: 0.5, home: { tags: [{ a: 0.5, b: 2n ** 60n }] }, note: 'x' },
    ];
    expect(await spark.push<object>(rows, { batchSize: 1 }).toArray()).to.deep.equal([
      { n: 1, home: { tags: [], zipCode: null }, byId: rows[0].byId, note: null },
      { n: 2 ** 53 - 1, home: null, byId: null, note: null },
      { ...rows[2], home: { tags: [{ a: 1, b: null }], zipCode: '007' }, note: null },
      { ...rows[3], home: { ...rows[3].home, zipCode: null }, byId: null },
    ]);
  });

  it('takes rows that are plain values, null or empty', async () => {
    for (const rows of [
      [1, null, 2.5],
      [{ a: 1 }, null],
      [{}, {}],
      [[1], []],
      [new Map()],
      [null],
      [],
    ]) {
      expect(await spark.push<unknown>(rows, { batchSize: 1 }).toArray()).to.deep.equal(rows);
    }
  });

  it('queries no rows, with a schema or without', async () => {
    for (const options of [{}, { schema: t.object({ id: t.long }) }]) {
      const none = spark.push<{ id: number }>([], options);
      expect(await none.where(row => row.id > 1).sum(row => row.id)).to.equal(0);
    }
  });

  it('reads its rows at the first action, once, however many actions overlap', async () => {
    let reads = 0;
    const rows = {
      async *[Symbol.asyncIterator]() {
        reads++;
        yield* [1, 2, 3];
      },
    };
    const pushed = spark.push(rows);
    expect(reads).to.equal(0);
    const stop = new AbortController();
    const aborted = rejection(pushed.count({ signal: stop.signal }), 'ABORTED');
    const counts = [pushed.count(), pushed.count()];
    setImmediate(() => stop.abort());
    await aborted;
    expect([...(await Promise.all(counts)), await pushed.count(), reads]).to.deep.equal([
      3, 3, 3, 1,
    ]);
  });

  it('names the row and property that do not fit', async () => {
    const schema = t.object({ items: t.array(t.object({ price: t.int })) });
    const good = { items: [{ price: 1 }] };
    for (const [options, bad, message] of [
      [{ schema }, { items: [{ price: 1.5 }] }, 'rows[3].items[0].price: expected a whole number'],
      [{ schema }, { ...good, extra: 1 }, 'rows[3].extra: expected no such property'],
      [{}, { items: [{ price: '1' }] }, 'rows[3].items[0].price: expected another number'],
      [{}, { at: new Date(NaN) }, 'rows[3].at: expected a valid Date'],
      [{}, { text: '\ud83d' }, 'rows[3].text: expected a string with no unpaired surrogate'],
    ] as const) {
      const pushed = spark.push<object>([good, good, good, bad], { ...options, batchSize: 2 });
      expect((await rejection(pushed.count(), 'INVALID_ROW')).message).to.include(message);
    }
  });

  it('refuses what is not rows', async () => {
    for (const rows of ['text', { id: 1 }, Promise.resolve([]), null]) {
      await rejection(() => spark.push(rows as never), 'INVALID_ARGUMENT');
    }
  });

  it('keeps nothing of a send that failed, and never passes the rest for the whole', async () => {
    function* rows() {
      for (let index = 0; index < 4; index++) yield randomBytes(2 ** 21);
      throw new Error('the source broke');
    }
    const pushed = spark.push(rows(), { batchSize: 1 });
    const left = await filesAddedBy(async () => {
      for (let attempt = 0; attempt < 2; attempt++) {
        expect(await pushed.count().catch(error => error.message)).to.equal('the source broke');
      }
    });
    expect(left).to.deep.equal([]);
  });

  it('does not resume an iterator after an abort, but sends an array again', async () => {
    let stop = new AbortController();
    async function* stuck() {
      yield 1;
      stop.abort();
      await new Promise(() => undefined);
    }
    const once = spark.push(stuck(), { batchSize: 1 });
    await rejection(once.count({ signal: stop.signal }), 'ABORTED');
    expect((await rejection(once.count(), 'ABORTED')).message).to.include('Call push again');

    stop = new AbortController();
    const aborting = {
      get id() {
        stop.abort();
        return 1;
      },
    };
    const again = spark.push([aborting, { id: 2 }], { batchSize: 1 });
    await rejection(again.count({ signal: stop.signal }), 'ABORTED');
    expect(await again.toArray()).to.deep.equal([{ id: 1 }, { id: 2 }]);
  });

  it('frees its files once no query can reach them, and no sooner', async () => {
    setFlagsFromString('--expose-gc');
    const collectGarbage = runInNewContext('gc');
    const kept = spark.push([1, 2]).select(n => n * 2);
    const [keptFile] = await filesAddedBy(() => kept.count());
    let dropped = spark.push([3]);
    const [droppedFile] = await filesAddedBy(() => dropped.count());
    dropped = undefined;

    await eventually(async () => {
      collectGarbage();
      return !(await pushedFiles(spark)).includes(droppedFile);
    }, 'the file is removed');
    expect(droppedFile).to.be.a('string');
    expect(await pushedFiles(spark)).to.include(keptFile);
    expect(await kept.toArray()).to.deep.equal([2, 4]);
  });
});
