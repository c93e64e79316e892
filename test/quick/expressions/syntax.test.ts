import { expect } from 'chai';
import { freeReferences } from '../../../codegen/syntax/free-references.js';
import { parseFunction } from '../../../codegen/syntax/parse-function.js';

const free = (source: string) =>
  freeReferences(parseFunction(source).node).map(
    ({ name, path, called }) => [name, ...path].join('.') + (called ? '()' : ''),
  );

describe('reading functions', () => {
  const cases: [string, string[]][] = [
    ['o => o.a > limits.max[o.b] && this.rates["x"].get(1)', ['limits.max', 'this.rates.x.get()']],
    ['({ a = fallback, [key]: b }) => ({ a, b, c, d: 1 })', ['fallback', 'key', 'c']],
    ['function f() { { var a; let b; } return [a, b, f, this, arguments]; }', ['b']],
    [
      '() => { for (const i of list) try { g(i); } catch (e) { e; } function g() {} i; }',
      ['list', 'i'],
    ],
    ['x => { switch (y) { case 1: const y = x; outer: while (y) break outer; } }', ['y']],
    ['gross(net) { return net * rate + this.fee; }', ['rate']],
    ['#secret() { return this.#x + offset; }', ['offset']],
    ['get total() { return base; }', ['base']],
    ['class A extends B { static x = A.y + z; m() { return super.m(); } }', ['B', 'z']],
  ];
  for (const [source, expected] of cases) {
    it(`finds what ${source} takes from outside`, () =>
      expect(free(source)).to.deep.equal(expected));
  }

  it('blanks coverage counters and name wrappers without moving anything', () => {
    const source =
      'o => { cov_1a().f[0]++; const g = (cov_1a().s[1]++, __name(x => x, "g")); return g(o); }';
    const { text } = parseFunction(source);
    expect(text.replace(/ +/g, ' ')).to.equal('o => { ; const g = ( (x => x )); return g(o); }');
    expect(text.indexOf('return')).to.equal(source.indexOf('return'));
  });
});
