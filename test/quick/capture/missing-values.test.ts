import { expect } from 'chai';
import { transformSync } from 'esbuild';
import { rebuilt } from '../../support/rebuilt.js';

type Lambda = (row: unknown) => unknown;

/** Each program ends with a lambda, and is tried as it is written and minified. */
function lambdasOf(program: string): Lambda[] {
  const split = program.lastIndexOf(';;') + 1;
  const whole = `function make() { ${program.slice(0, split)} return ${program.slice(split && split + 1)} }`;
  const minified = transformSync(whole, { minify: true }).code;
  return [whole, minified].map(code => new Function(`${code}; return make()`)() as Lambda);
}

const rowWith = (note: unknown) => ({ id: 1, note, notes: [note, 'b'], items: [{ note }] });

describe("a row's missing value in Node", () => {
  const likeUndefined = [
    'o => [o.note === undefined, undefined !== o.note, (0, o.note) === void 0]',
    "o => [typeof o.note === 'undefined', 'undefined' != typeof(o.note), typeof o.note === 'string']",
    'o => { switch (o.note) { case "a": return 1; case undefined: return 2; default: return 3; } }',
    'let wanted;; o => o.note === wanted',
    "({ id, note = 'none', ...rest }) => [id, note, Object.keys(rest)]",
    "({ note: text = (0, 'none'), items: [{ note = text + '!' }] }) => [text, note]",
    "o => { const [a = 'none', b = 'unused',] = o.notes; return [a, b]; }",
    "o => { let a, b = {}; ({ note: a = 'x' } = o); [b.c = 'y'] = o.notes; return [a, b]; }",
    'function f(a, b = 5, c = b + 1, d /* last */,) { return [a, b, c, d, f.length]; };; o => f(1, o.note, o.note, 2)',
    'const f = ({ size = 1 } = { size: 2 }, same = size === undefined) => [size, same];; o => f(o.note, o.note)',
    'const f = (a, b = 2) => b;; o => f(...[o.id, o.note])',
    "o => o.items.map(({ note = 'none' }) => note)",
    'const isSet = x => x !== undefined;; o => o.notes.filter(isSet).length',
    'const noteOf = o => o.note;; o => noteOf(o) === undefined',
    'o => { let n = 0; for (const { note = 3 } of o.items) n += note.length ?? note; return n; }',
    'o => { function count(x = 0) { return x; } return count(o.note); }',
    'o => { const all = []; all.push(o.note); return all[0] === undefined; }',
    'o => Object.values(o).filter(value => value === undefined).length',
    'class A { #f(x = 1) { return x; } #v = 1; g(x) { return [this.#f(x), this.#v === x]; } }; const a = new A();; o => a.g(o.note)',
    'class A { constructor(x = 1) { this.x = x; } };; o => new A(o.note).x',
    'const f = (a = 1 /* one */) => [a /* two */, 2];; o => f(o.note)',
    'const f = (a = 1 // one\r\n,) => a;; o => f(o.note)',
    'function* f(a, b = 2) { yield [a, b, arguments.length]; };; o => [...f(1, o.note)]',
    'const f = (n, o) => { let a; ({ note: a = n && f(n - 1, o) } = o); return [n, a]; };; o => f(2, o)',
    'o => { const x = { set a(v = 1) { this.b = v; } }; x.a = o.id; return x.b; }',
    'o => { switch (o.note) { case undefined: return 1; case null: return 2; default: return 3; } }',
    'const twice = (f, x) => f(f(x));; o => twice((x = 1) => x + 1, o.note)',
  ];
  for (const program of likeUndefined) {
    it(`is undefined to ${program}`, () => {
      for (const lambda of lambdasOf(program)) {
        const shipped = rebuilt(lambda);
        expect(shipped(rowWith(null))).to.deep.equal(lambda(rowWith(undefined)));
        expect(shipped(rowWith('a'))).to.deep.equal(lambda(rowWith('a')));
      }
    });
  }

  const unchanged = [
    'o => [o.note === null, o.note !== null, typeof o.note, `${o.note}`, JSON.stringify(o)]',
    'o => { switch (o.note) { case null: return 1; default: return 2; } }',
    'o => { const { a = 1, b = 2 } = JSON.parse(`{"a":${o.note}}`); return [a, b]; }',
    'o => o.notes.map(() => JSON.parse("null")).map(x => x === undefined)',
    'const patch = { note: null }; const apply = (o, p) => (p.note !== undefined ? p.note : o.id);; o => apply(o, patch)',
    'const seen = new Map([[1, null]]);; o => [seen.get(o.id) === undefined, seen.get(2) === null]',
    'const all = [{ note: null }];; o => all.map(p => (p.note === undefined ? o.id : p.note))',
    'const all = [null];; o => all.reduce((n, p) => (p === undefined ? n : -1), o.id)',
    'o => [o.notes[9] === null, null !== o.notes.find(x => x === 1)]',
    'o => { switch (o.notes[9]) { case null: return 1; default: return 2; } }',
    'const f = (a = 1, b = 2) => [a, b];; o => f(o.id, null)',
    'o => { const x = o.note; { const x = null; return x === undefined; } }',
  ];
  for (const program of unchanged) {
    it(`leaves as it is ${program}`, () => {
      for (const lambda of lambdasOf(program)) {
        expect(rebuilt(lambda)(rowWith(null))).to.deep.equal(lambda(rowWith(null)));
      }
    });
  }

  it('is one with undefined, as in SQL, where code may hold it or something else', () => {
    const program = 'o => { const { a = 1 } = o.id && JSON.parse(`{"a":null}`); return a; }';
    for (const lambda of lambdasOf(program)) expect(rebuilt(lambda)(rowWith(null))).to.equal(1);
  });
});
