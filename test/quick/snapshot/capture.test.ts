import { execFileSync } from 'node:child_process';
import { Socket } from 'node:net';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import type { CapturedObject } from '../../../codegen/analysis/captured.js';
import { closureModule } from '../../../codegen/node-steps/module/closure-module.js';
import { rebuild } from '../../../codegen/node-steps/module/rebuild.js';
import { captureLambda } from '../../../runtime/snapshot/capture-lambda.js';
import { markBroadcast, markUnusable } from '../../../runtime/snapshot/values/marks.js';
import { load, rebuilt, shipped } from '../../support/rebuilt.js';
import { rejection } from '../../support/rejection.js';

const whole = <T>(...values: T[]): T => values[0]!;
const lineHere = () => Number(/:(\d+):\d+\)?$/.exec(new Error().stack!.split('\n')[2]!)![1]);

function outputOf(program: string, flag: string): string {
  const file = fileURLToPath(new URL(`programs/${program}`, import.meta.url));
  return execFileSync(process.execPath, [flag, '--import=tsx', file], {
    encoding: 'utf8',
    stdio: 'pipe',
  });
}

describe('capturing a lambda', () => {
  it('reads values when it is handed over', () => {
    let floor = 1;
    const [settings, list] = [{ limit: 2 }, [3]];
    const { text, data } = closureModule([captureLambda(() => [floor, settings.limit, list])]);
    floor = settings.limit = list[0] = 9;
    expect(rebuild(load(text), data, String)[0]!()).to.deep.equal([1, 2, [3]]);
  });

  it('takes only the members that are read, through helpers, methods and local names', () => {
    const config = { db: { password: 'hunter2', port: 1 }, rate: 2, limit: 3 };
    const rateOf = ({ rate }: typeof config) => rate;
    class Pricer {
      config = config;
      price(n: number) {
        const { db } = this.config;
        return this.config ? n * rateOf(this.config) + (db?.port ?? 0) : 0;
      }
      connect() {
        return config.db.password;
      }
    }
    const pricer = new Pricer();
    const fn = (n: number) => pricer.price(n) + config.limit;
    expect(rebuilt(fn)(10)).to.equal(24);
    expect(shipped(fn)).not.to.match(/hunter2|password/);
  });

  it('leaves behind the methods that no code names, and says so if one is reached', () => {
    const token = 'hunter2';
    class Order {
      amount = 2;
      async save() {
        return token;
      }
    }
    const order = new Order();
    expect(shipped(() => whole(order).amount)).not.to.include(token);
    expect(() => rebuilt((name: string) => Reflect.get(order, name))('save')).to.throw(
      'order.save',
    );
  });

  it('reads a getter once, here', () => {
    let reads = 0;
    const clock = {
      get now() {
        return ++reads;
      },
    };
    expect(rebuilt(() => [clock.now, clock.now])()).to.deep.equal([1, 1]);
  });

  it('knows globals under any name, and copies those that the program added', () => {
    const [{ abs }, maths] = [Math, Math];
    const { variables } = captureLambda(() => [abs, maths, parseInt, NaN]);
    expect(Object.fromEntries(variables)).to.deep.equal({
      abs: { kind: 'global', path: ['Math', 'abs'] },
      maths: { kind: 'global', path: ['Math'] },
      parseInt: { kind: 'global', path: ['parseInt'] },
      NaN: { kind: 'primitive', value: NaN },
    });
    const globals = Object.assign(globalThis, { addedByTest: 4 });
    const copy = rebuilt(() => globals.addedByTest + globals.Math.abs(-1));
    Reflect.deleteProperty(globalThis, 'addedByTest');
    expect(copy()).to.equal(5);
  });

  it("refuses the environment under any name, and leaves the rest of `process` the executor's", async () => {
    const { env } = process;
    const reads = [
      () => process.env.HOME,
      () => env.HOME,
      () => Object.keys(process.env),
      () => globalThis.process.env.HOME,
    ];
    for (const read of reads) {
      const { message } = await rejection(() => shipped(read), 'NOT_SHIPPABLE');
      expect(message).to.include("this program's environment").and.include('into a constant');
    }
    expect(shipped(() => process.pid)).not.to.include(String(process.pid));
    expect(rebuilt(() => process.pid)()).to.equal(process.pid);
  });

  it('gives the same code whatever the values, and the same data for the same values', () => {
    const moduleFor = (floor: unknown) => closureModule([captureLambda((n: number) => [n, floor])]);
    expect(moduleFor(1).text).to.equal(moduleFor(new Map([['a', new Date()]])).text);
    expect(moduleFor([1]).data)
      .to.equal(moduleFor([1]).data)
      .and.not.equal(moduleFor([2]).data);
  });

  it('refers to a broadcast by its id', () => {
    const shared = { value: 'hunter2' };
    markBroadcast(shared, 'b1');
    const { text, data, broadcasts } = closureModule([captureLambda(() => shared.value)]);
    expect(broadcasts).to.deep.equal(['b1']);
    expect(rebuild(load(text), data, id => `value of ${id}`)[0]!()).to.equal('value of b1');
    expect(data).not.to.include('hunter2');
  });

  describe('with `this`', () => {
    class Report {
      constructor(
        readonly floor: number,
        readonly inner?: Report,
      ) {}
      above = (n: number) => n > this.floor;
      floors(): unknown[] {
        const nested = [0].map(() => rebuilt(() => this.floor)());
        return [...nested, ...(this.inner?.floors() ?? [])];
      }
      async later() {
        await null;
        return rebuilt(() => this.floor)();
      }
      borrow(other: Report) {
        return rebuilt(other.above);
      }
      predicate() {
        return () => this.floor;
      }
    }

    it('finds the instance, in nested arrows, in recursion and after an await', async () => {
      expect(new Report(1, new Report(2)).floors()).to.deep.equal([1, 2]);
      expect(await new Report(3).later()).to.equal(3);
    });

    it("does not take another instance's field for its own", () => {
      const above = new Report(1).borrow(new Report(10));
      expect([above(5), above(11)]).to.deep.equal([false, true]);
    });

    it('refuses a field that was copied to another instance, unless it knew the first', async () => {
      const [original, known] = [new Report(1), new Report(1)];
      const copy = Object.assign(new Report(10), { above: original.above });
      const direct = await rejection(() => captureLambda(copy.above), 'CAPTURE_FAILED');
      expect(direct.message).to.include('several instances').and.include('Make it a method');
      await rejection(() => shipped((n: number) => copy.above(n)), 'NOT_SHIPPABLE');

      expect(rebuilt(known.above)(5)).to.equal(true);
      copy.above = known.above;
      expect(rebuilt((n: number) => copy.above(n))(5)).to.equal(true);
    });

    it('says what to do when the method has returned', async () => {
      const error = await rejection(
        () => captureLambda(new Report(1).predicate()),
        'CAPTURE_FAILED',
      );
      expect(error.message).to.include('const self = this');
    });
  });

  it('tells a variable that is declared too late from one that is undefined', async () => {
    const optional = (unset?: number) => () => unset ?? 'unset';
    const unset = rebuilt(optional())();
    expect(unset).to.equal('unset');
    const tooLate = () => {
      captureLambda((n: number) => n > floor);
      const floor = 1;
    };
    expect((await rejection(tooLate, 'CAPTURE_FAILED')).message).to.include('`floor`');
  });

  it('knows the file and line of the lambda, and of each place in the shipped text', () => {
    const line = lineHere();
    class Checker {
      #limit = 1;
      check(n: number) {
        if (n <= this.#limit) return n;
        throw new RangeError('too large');
      }
    }
    const checker = new Checker();
    const fn = captureLambda((n: number) => checker.check(n));
    const file = fileURLToPath(import.meta.url);
    expect(fn.location).to.include({ file, line: line + 9 });
    const { text, locate } = closureModule([fn]);
    const above = text.slice(0, text.indexOf('new RangeError')).split('\n');
    expect(locate(above.length, above.at(-1)!.length + 1)).to.include({ file, line: line + 5 });
    expect(locate(1, 1)).to.equal(undefined);
  });

  it('refuses what is not a function', async () => {
    for (const value of ['amount', undefined, null, {}]) {
      await rejection(() => captureLambda(value), 'INVALID_ARGUMENT');
    }
  });

  it('keeps nothing alive, and needs no debugger for an ordinary lambda', () => {
    expect(JSON.parse(outputOf('leaks.ts', '--expose-gc'))).to.deep.equal({
      alive: 0,
      debugger: false,
    });
  });

  it("does not stay paused under a user's debugger", () => {
    expect(outputOf('debugged.ts', '--experimental-websocket')).to.equal('object 3\n');
  });
});

describe('what cannot ship', () => {
  const refusal = async (fn: (...args: never[]) => unknown) =>
    (await rejection(() => shipped(fn), 'NOT_SHIPPABLE')).message;

  it('is no error while it is only nearby', () => {
    const session = {};
    markUnusable(session, 'a Spark session');
    const context = { session, socket: new Socket(), rate: 2 };
    const sibling = () => session;
    const fn = captureLambda(() => context.rate);
    expect([...(fn.variables.get('context') as CapturedObject).members.keys()]).to.deep.equal([
      'rate',
    ]);
    expect(captureLambda(sibling).variables.get('session')).to.include({
      kind: 'unusable',
      what: 'a Spark session',
    });
  });

  it('is named, with the way to it', async () => {
    const client = { pool: [{ socket: new Socket() }] };
    const send = () => JSON.stringify(client);
    const notify = () => send();
    expect(await refusal(() => notify())).to.include(
      '`client.pool[0].socket`, reached through `notify` and then `send`, is a socket',
    );
  });

  it('includes promises, async functions, timers, proxies and getters that throw', async () => {
    const pending = Promise.resolve(1);
    const api = {
      fetchRate: async () => 1,
      get token(): string {
        throw new Error('signed out');
      },
    };
    const [timer, proxy] = [setTimeout(String, 0), new Proxy({}, {})];
    expect(await refusal(() => pending)).to.match(/`pending` is a promise.*Await it/);
    expect(await refusal(async () => 1))
      .to.include('The lambda is an async function')
      .and.include('Use `selectAsync` or `forEachAsync`');
    expect(await refusal(() => api.fetchRate())).to.include('`api.fetchRate` is an async function');
    expect(await refusal(() => api.token)).to.include('signed out');
    expect(await refusal(() => timer)).to.include('`timer` is an instance of Timeout');
    expect(await refusal(() => proxy)).to.include('`proxy` is a Proxy');
  });

  it('points to broadcast past 10 MB, naming the largest value', async () => {
    const small = [1, 2];
    const table = new Map(Array.from({ length: 11 }, (_, i) => [i, 'x'.repeat(1e6)]));
    const text = 'x'.repeat(11e6);
    for (const [fn, name] of [
      [() => [small, table], 'table'],
      [() => [small, text], 'text'],
    ] as const) {
      const { message } = await rejection(() => shipped(fn), 'CAPTURE_TOO_LARGE');
      expect(message).to.include('10 MB').and.include(`spark.broadcast(${name})`);
    }
  });

  it('includes any write to outside state', async () => {
    let count = 0;
    const seen = new Set<number>();
    class Meter {
      total = 0;
      add(n: number) {
        return (this.total += n);
      }
    }
    const meter = new Meter();
    const writes = {
      count: () => count++,
      seen: (n: number) => seen.add(n),
      'this.total': (n: number) => meter.add(n),
    };
    for (const [name, fn] of Object.entries(writes)) {
      const { message } = await rejection(() => shipped(fn), 'UNMERGEABLE_WRITE');
      expect(message).to.include(`\`${name}\``).and.include('capture.test.ts');
    }
  });
});
