import { readFileSync } from 'node:fs';
import { parse, type AnyNode } from 'acorn';
import { expect } from 'chai';
import { analyze } from 'eslint-scope';
import { freeReferences } from '../../../codegen/syntax/free-references.js';

const TRICKY = `
  function f(a = b, { c, [d]: e, ...g }, ...[h]) { var b2; { var i; let j; } return [i, j, f, arguments]; }
  (class K extends L { static m = K; #n = o; static { var p; p; q; } [r]() { return p; } });
  switch (s) { case 1: let s; }
  try { t; } catch ({ t, u = v }) { u; }
  for (const w of [x]) label: for (var y in z) { w; break label; }
  (function own() { own; })(own);
  ({ shorthand, key: value, method() { key; } }).member;`;

const PACKAGES = ['lodash/lodash.js', 'luxon/build/node/luxon.js', 'decimal.js/decimal.js'];

describe('the free variables of a function', () => {
  const sources = new Map([
    ['every form of scope', () => TRICKY],
    ...PACKAGES.map(path => [path, () => readFileSync(`node_modules/${path}`, 'utf8')] as const),
  ]);
  for (const [name, read] of sources) {
    it(`are those that eslint-scope finds, in ${name}`, () => {
      const program = parse(`() => {${read()}\n}`, { ecmaVersion: 2022, ranges: true });
      const { scopes } = analyze(program as never, { ecmaVersion: 2022 });
      const functions = scopes.filter(({ type }) => type === 'function');
      expect(functions).to.have.length.above(4);
      for (const { block, through } of functions) {
        const own = 'id' in block ? block.id?.name : undefined;
        const expected = through.map(({ identifier }) => identifier.name).filter(n => n !== own);
        const found = freeReferences(block as AnyNode).map(reference => reference.name);
        expect(new Set(found.filter(n => n !== 'this'))).to.deep.equal(new Set(expected));
      }
    });
  }
});
