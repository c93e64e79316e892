import { runInThisContext } from 'node:vm';
import { expect } from 'chai';
import { transformSync } from 'esbuild';
import istanbul from 'istanbul-lib-instrument';
import { analyzeWrites } from '../../../../codegen/analysis/effects/analyze-writes.js';
import { captureLambda } from '../../../../runtime/snapshot/capture-lambda.js';

const OUTSIDE = `
  let n = 0, m = 0, big = 0n, text = '', flag = false, none = null, unset;
  let list = [];
  const set = new Set(), map = new Map(), dict = {}, date = new Date(), pattern = /a/g;
  const stats = { total: 0, inner: { max: 0 }, get twice() { return this.total * 2; } };
  const add = (into, x) => { into.total += x; }, next = () => ++n, isNew = x => !set.has(x);
  class Meter {
    static all = 0;
    #own = 0;
    add(x) { this.#own += x; Meter.all++; return this; }
  }
  const meter = new Meter(), meters = [meter];`;

/** Each callback, then what its writes come to. */
const CASES: Record<string, string> = {
  'n++': 'sum',
  '{ --n; m -= o.x; big += 1n; }': 'sum',
  'n += o.x': 'sum',
  '{ n = n + o.x - 1; m = o.x + m; }': 'sum',
  '{ if (o.ok) n++; else m++; }': 'sum',
  '{ o.items.forEach(x => n += x); for (const x of o.items) m += x; }': 'sum',
  '{ const bump = x => n += x; bump(1); bump(2); }': 'sum',
  '{ next(); }': 'sum',
  'add(stats, o.x)': 'sum',
  '{ const s = stats; s.total++; }': 'sum',
  'meter.add(o.x)': 'sum',
  '{ n++; console.log(n); }': 'sum',
  '{ text += o.s; text = text + ","; }': 'text',
  'n = Math.max(n, o.x, 0)': 'max',
  'none = Math.min(none ?? o.x, o.x)': 'min',
  '{ if (o.x > n) n = o.x; }': 'max',
  '{ if (o.ok && stats.inner.max <= o.x * 2) { stats.inner.max = o.x * 2; } }': 'max',
  '{ if (none === null || o.x < none) none = o.x; }': 'min',
  '{ if (o.x > n) n = o.x; if (o.x < m) m = o.x; }': 'max min',
  'n = o.x > n ? o.x : n': 'max',
  'n = n < o.x ? n : o.x': 'min',
  '{ if (o.ok) flag = true; }': 'or',
  '{ if (!flag && o.ok) flag = true; }': 'or',
  '{ unset = true; }': 'or',
  'flag ||= o.ok': 'or',
  'flag = flag || o.ok': 'or',
  '{ flag &&= o.ok; if (o.bad) flag = false; }': 'and',

  'list.push(o)': 'collection',
  'list[0] = o': 'collection',
  'set.add(o.x)': 'collection',
  'dict[o.s] = (dict[o.s] ?? 0) + 1': 'collection',
  '(dict[o.s] ??= []).push(o)': 'collection',
  'map.get(o.s).count++': 'collection',
  '{ const old = map.get(o.s) ?? 0; map.set(o.s, old + 1); n++; }': 'collection sum',
  '{ if (!map.has(o.s)) map.set(o.s, 1); n++; }': 'collection sum',

  'n = o.x': 'refused',
  'list = [...list, o]': 'refused',
  'n *= o.x': 'refused',
  'n = o.x - n': 'refused',
  '[n, m] = o.items': 'refused',
  'text ||= o.s': 'refused',
  'none ??= o.x': 'refused',
  'none += o.x': 'refused',
  'flag = o.ok': 'refused',
  'flag = !flag': 'refused',
  '{ if (o.ok) flag = true; else flag = false; }': 'refused',
  '{ n++; n = Math.max(n, o.x); }': 'refused',
  '{ if (n < 10) n++; }': 'refused',
  '{ n += n; }': 'refused',
  '{ o.id = n++; }': 'refused',
  '{ o.id = next(); }': 'refused',
  '{ stats.total++; m += stats.twice; }': 'refused sum',
  '{ stats.total++; text += JSON.stringify(stats); }': 'refused text',
  '{ if (o.x > n) n = o.y; }': 'refused',
  '{ if (o.x > n) { n = o.x; m++; } }': 'refused sum',
  '{ if (o.x > n) n = o.x; else if (o.x < m) m = o.x; }': 'min refused',
  'flag ||= (n++, o.ok)': 'or refused',
  '{ if (!set.has(o.x)) { set.add(o.x); n++; } }': 'collection refused',
  '{ if (set.has(o.x)) return; set.add(o.x); n++; }': 'collection refused',
  '{ const fresh = isNew(o.x); set.add(o.x); if (fresh) n++; }': 'collection refused',
  '{ list.push(o); n += list.length; }': 'collection refused',
  '{ list.push(o); if (list.length === 1) n++; }': 'collection refused',
  'meter[o.method](o.x)': 'sum',
  'delete stats.total': 'refused',
  'Object.assign(stats, o)': 'refused',
  'date.setTime(o.x)': 'refused',
  'Math.extra = 1': 'refused',

  '{ let n = 0; n++; o.x = n; const own = []; own.push(n); }': '',
  '{ let copy = n; copy++; return copy; }': '',
  'list.slice().sort().concat([...set].reverse())': '',
  '{ pattern.lastIndex = 0; return pattern.test(o.s); }': '',
};

const COMPILERS: Record<string, (code: string) => string> = {
  'as written': code => code,
  minified: code => transformSync(code, { minify: true }).code,
  'with coverage counters': code =>
    istanbul
      .createInstrumenter({ coverageVariable: '__analysisCoverage__' })
      .instrumentSync(code, 'callbacks.js'),
};

describe('analyzeWrites', () => {
  after(() => Reflect.deleteProperty(globalThis, '__analysisCoverage__'));

  for (const [name, compile] of Object.entries(COMPILERS)) {
    it(`sorts the writes of callbacks, ${name}`, () => {
      const bodies = Object.keys(CASES);
      const code = compile(
        `function make() { ${OUTSIDE} return [${bodies.map(body => `o => ${body}`)}]; }`,
      );
      const callbacks: unknown[] = runInThisContext(`(() => { ${code}; return make(); })()`);
      const outcomes = callbacks.map(callback => {
        const kinds = analyzeWrites(captureLambda(callback)).map(write =>
          write.kind === 'merged' ? write.merge : write.kind,
        );
        return [...new Set(kinds)].sort().join(' ');
      });
      const wrong = bodies.flatMap((body, i) =>
        outcomes[i] === CASES[body] ? [] : `${body}: ${outcomes[i]}`,
      );
      expect(wrong).to.deep.equal([]);
    });
  }

  it('gives the write itself, and the call in the lambda that leads to it', () => {
    const stats = { total: 0 };
    const add = (x: number) => void (stats.total += x);
    const lambda = captureLambda((x: number) => x > 0 && add(x));
    const [write] = analyzeWrites(lambda);
    expect(write!.name).to.equal('stats.total');
    expect(write!.fn.source.slice(...write!.range)).to.match(/^stats.total ?\+= ?x$/);
    expect(lambda.source.slice(...write!.entry)).to.equal('add(x)');
  });
});
