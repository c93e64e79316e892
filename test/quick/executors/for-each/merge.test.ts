import { expect } from 'chai';
import fc from 'fast-check';
import { nodeProgram } from '../../../support/node-program.js';
import { inTasks } from '../../../support/rebuilt.js';
import { rejection } from '../../../support/rejection.js';

const ROWS = [[1, 2], [], [3, 4]];

let moduleTotal = 0;
function addToModule(n: number) {
  moduleTotal += n;
}

describe('merging what tasks accumulate', () => {
  it('gives what one loop gives, however the rows are split', () => {
    const run = (each: (callback: (x: number) => void) => void, start: number) => {
      let [sum, big, max, text, any, all] = [start, 1n, start, '>', false, true];
      let min: number | null = null;
      each(x => {
        sum -= x;
        big += BigInt(x);
        max = Math.max(max, x);
        if (min === null || x < min) min = x;
        text += x;
        any ||= x > 5;
        all &&= x > -5;
      });
      return { sum, big, max, min, text, any, all };
    };
    const small = fc.integer({ min: -9, max: 9 });
    fc.assert(
      fc.property(fc.array(fc.array(small)), small, (partitions, start) => {
        expect(run(callback => inTasks(partitions, callback), start)).to.deep.equal(
          run(callback => partitions.flat().forEach(callback), start),
        );
      }),
      { numRuns: 25 },
    );
  });

  it('merges a variable that the callback and its helpers share, and not its namesakes', () => {
    let total = 100;
    const twice = (n: number) => void (total += 2 * n);
    const callback = (n: number) => {
      total += n;
      twice(n);
      addToModule(n);
    };
    const shadowing = (total: number) => {
      const read = () => total;
      inTasks(ROWS, callback);
      return read();
    };
    expect([shadowing(100), total, moduleTotal]).to.deep.equal([100, 130, 10]);
  });

  it('merges fields: nested, private, static, through `this` and through bound methods', () => {
    class Processor {
      static rows = 0;
      static #calls = 0;
      #total = 1;
      stats = { latest: new Date(0) };
      failed?: boolean;
      process(n: number) {
        this.#total += n;
        Processor.rows++;
        Processor.#calls++;
        const date = new Date(n);
        if (date > this.stats.latest) this.stats.latest = date;
        if (n === 3) this.failed = true;
      }
      handle = (n: number) => this.process(n);
      run() {
        inTasks(ROWS, n => this.process(n));
      }
      get state() {
        return [this.#total, this.stats.latest.getTime(), this.failed, Processor.#calls];
      }
    }
    const [a, b] = [new Processor(), new Processor()];
    inTasks(ROWS, n => a.process(n));
    inTasks(ROWS, a.process.bind(a));
    inTasks(ROWS, a.handle);
    a.run();
    expect([a.state, b.state, Processor.rows]).to.deep.equal([
      [41, 4, true, 16],
      [1, 0, undefined, 16],
      16,
    ]);
  });

  it('merges a private field whose name a class on the stack has too', () => {
    // Node's own inspector session, whose frame is the innermost, has a `#nextId`.
    class Ids {
      #nextId = 0;
      take() {
        this.#nextId++;
      }
      get next() {
        return this.#nextId;
      }
    }
    const ids = new Ids();
    inTasks(ROWS, () => ids.take());
    expect(ids.next).to.equal(4);
  });

  it('survives garbage collections in the same tick, and between its microtasks', async () => {
    const program = nodeProgram('test/quick/executors/for-each/programs/collects-garbage.ts');
    expect(await program.ended).to.eql({ code: 0, stdout: '30 30\n', stderr: '' });
  });

  it('reaches a variable from a later callback that does not name it', async () => {
    let total = 0;
    const add = (n: number) => (total += n);
    await Promise.resolve().then(() => inTasks(ROWS, add));
    expect(total).to.equal(10);
  });

  it('refuses a private field whose name is in a base class too', async () => {
    class Base {
      #n = 0;
      base() {
        return this.#n;
      }
    }
    class Derived extends Base {
      #n = 0;
      add() {
        this.#n++;
      }
      own() {
        return this.#n;
      }
    }
    const derived = new Derived();
    const { message } = await rejection(
      () => inTasks(ROWS, () => derived.add()),
      'UNMERGEABLE_WRITE',
    );
    expect(message).to.include('`this.#n`').and.include('ordinary field');
    expect([derived.base(), derived.own()]).to.deep.equal([0, 0]);
  });

  it('keeps two instances of one class apart', () => {
    class Counter {
      n = 0;
      add() {
        this.n++;
      }
    }
    const [odd, large] = [new Counter(), new Counter()];
    inTasks(ROWS, n => {
      if (n % 2) odd.add();
      if (n > 1) large.add();
    });
    expect([odd.n, large.n]).to.deep.equal([2, 3]);
  });

  it('carries NaN into a sum and into Math.max', () => {
    let [sum, max] = [0, 0];
    inTasks([[NaN], [1]], n => {
      sum += n;
      max = Math.max(max, n);
    });
    expect([sum, max]).to.deep.equal([NaN, NaN]);
  });

  it('lets a task change its copy of a collection, which does not come back', () => {
    const [list, groups] = [[0], { odd: [] as number[], even: [] as number[] }];
    let count = 0;
    inTasks(ROWS, n => {
      list.push(n);
      groups[n % 2 ? 'odd' : 'even'].push(n);
      count++;
    });
    expect([list, groups, count]).to.deep.equal([[0], { odd: [], even: [] }, 4]);
  });

  it('fails on a write that it could not follow, rather than lose it', () => {
    const counters = [{ n: 0 }];
    expect(() => inTasks(ROWS, () => counters.forEach(counter => counter.n++))).to.throw(
      'read only',
    );
  });

  it('merges nothing when a sum turns into text', async () => {
    let [count, total] = [0, 0];
    const run = () =>
      inTasks([['1.5']], amount => {
        count++;
        total += amount as never;
      });
    expect((await rejection(run, 'UNMERGEABLE_WRITE')).message).to.include('Number(');
    expect([count, total]).to.deep.equal([0, 0]);
  });

  it('refuses a field that is frozen', async () => {
    const stats: { n: number } = Object.freeze({ n: 0 });
    await rejection(() => inTasks(ROWS, () => stats.n++), 'UNMERGEABLE_WRITE');
  });

  it('names the fix when the function that declares a variable has returned', async () => {
    const counter = () => {
      let count = 0;
      return () => void count++;
    };
    let count = 0;
    const namesake = () => count++;
    const { message } = await rejection(() => inTasks(ROWS, counter()), 'CAPTURE_FAILED');
    expect(message).to.include('already returned').and.include('state.count');
    expect(namesake()).to.equal(0);
  });
});
