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
    // However the function was reached.
    'const rules = [o => o.id > 0, o => o.note !== undefined];; o => rules.every(rule => rule(o))',
    'const table = { 1: ({ id, note = 5 }) => [id, note] };; o => table[o.id](o)',
    'const curried = a => (b = 2) => [a, b];; o => curried(1)(o.note)',
    'const f = (a = 1) => a;; o => [f.call(null, o.note), f.apply(null, [o.note]), f.bind(null, o.note)()]',
    'class A { constructor(x) { this.x = x; } has() { return this.x !== undefined; } };; o => new A(o.note).has()',
    'o => structuredClone(o).note === undefined',
    // Every form of pattern.
    'const f = (size = 1, ...rest) => [size, rest, f.length];; o => f(o.note, 2, 3)',
    'const f = ({ note = 1 }, b, [c = 3] = [], ...[d = 4]) => [note, b, c, d, f.length];; o => f(o, 2, o.notes, o.note)',
    'o => { const [a = 1, , ...rest] = [...o.notes, 7]; return [a, rest]; }',
    'o => { const { notes: [a = 1], items: [{ note = 2 }] } = o; return [a, note]; }',
    'o => { const key = "no" + "te", { [key]: a = 1 } = o; return a; }',
    'const f = (o, { note = 1 } = o) => note;; o => f(o)',
    'o => { let a; for ([a = 1] of [o.notes]) return a; }',
    'function* all(x) { for (;;) yield x; };; o => { const [a = 1, b = 2] = all(o.note); return [a, b]; }',
    'class A { #v; constructor(v) { this.#v = v; } get v() { return this.#v; } };; o => { const { v = 1 } = new A(o.note); return v; }',
    // Built-ins.
    'o => ["abc".slice(0, o.note), "abc".substring(1, o.note), "a".padEnd(3, o.note), "a,b".split(o.note)]',
    'o => [[1, 2].join(o.note), [1, 2].slice(...[0, o.note]), [[1]].flat(o.note), [1, 2].fill(0, 0, o.note)]',
    'const name = "slice";; o => ["abc"[name](1, o.note), "".slice.call("abc", 1, o.note), "".slice.apply("abc", [1, o.note])]',
    'o => [o.items?.[0].other?.text.slice(0, o.note), o?.notes\n  .slice(1, o.note), o?.notes["slice"](1, o.note)]',
    'o => [o.notes.includes(undefined), o.notes.indexOf(void 0), new Set(o.notes).has(undefined)]',
    'o => (1.25).toLocaleString("en", { maximumFractionDigits: o.note && 1 })',
    'o => [new Intl.NumberFormat(o.note && "de").format(0.5), new RegExp("a", o.note && "g").flags]',
    'o => Buffer.from("abc").toString(o.note && "hex", 1, o.note && 2)',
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

  const asWritten = [
    'o => [o.note === null, o.note !== null, typeof o.note, `${o.note}`, JSON.stringify(o)]',
    'o => { switch (o.note) { case null: return 1; default: return 2; } }',
    'const patch = { note: null };; o => (patch.note !== undefined ? patch.note : o.id)',
    'o => [o.notes[9] === null, null !== o.notes.find(x => x === 1)]',
    'o => { switch (o.notes[9]) { case null: return 1; default: return 2; } }',
    'o => [typeof window === "undefined", typeof notDeclared !== "undefined"]',
    'const own = { slice: (a, b) => b === null };; o => own.slice(0, o.note)',
    'o => [o.notes.includes(null), [1, 2].fill(o.note), "abc".slice(0, null)]',
    'const f = (a = 1, b = 2) => [a, b], g = { f };; o => [f(o.id, null), g.f(null, null)]',
    'o => { const { id = 0, ...rest } = o; return rest; }',
  ];
  for (const program of asWritten) {
    it(`leaves as it is ${program}`, () => {
      for (const lambda of lambdasOf(program)) {
        expect(rebuilt(lambda)(rowWith(null))).to.deep.equal(lambda(rowWith(null)));
      }
    });
  }

  const withNullsOfTheirOwn = [
    'o => { const { a = 1, b = 2 } = o.id && JSON.parse(`{"a":null}`); return [a, b]; }',
    'o => o.notes.map(() => JSON.parse("null")).map(x => x === undefined)',
    'const patch = { note: null }; const apply = (o, p) => (p.note !== undefined ? p.note : o.id);; o => apply(o, patch)',
    'const seen = new Map([[1, null]]);; o => [seen.get(o.id) === undefined, seen.get(2) === null]',
    'const all = [{ note: null }];; o => all.map(p => (p.note === undefined ? o.id : p.note))',
    'const all = [null];; o => all.reduce((n, p) => (p === undefined ? n : -1), o.id)',
    'const f = (a = 1, b = 2) => [a, b];; o => [f(o.id, o.note), f(o.id, null)]',
    'o => { const x = o.note; { const x = null; return [x === undefined, "abc".slice(0, x)]; } }',
  ];
  for (const program of withNullsOfTheirOwn) {
    it(`does not touch a complete row, even after one that is not, in ${program}`, () => {
      for (const lambda of lambdasOf(program)) {
        const shipped = rebuilt(lambda);
        shipped(rowWith(null));
        expect(shipped(rowWith('a'))).to.deep.equal(lambda(rowWith('a')));
      }
    });
  }

  it('is found however deep it lies', () => {
    const shipped = rebuilt(
      (o: { a: Map<string, { b?: 1 }[]> }) => o.a.get('k')![0].b === undefined,
    );
    expect(shipped({ a: new Map([['k', [{ b: null as never }]]]) })).to.equal(true);
  });
});
