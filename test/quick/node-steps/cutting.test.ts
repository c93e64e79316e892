import { expect } from 'chai';
import { perTask } from 'typespark';
import { expression } from '../../../codegen/expressions/ir/expression.js';
import { raw } from '../../../codegen/sql/sql.js';
import {
  newTranslation,
  type Handoff,
} from '../../../codegen/node-steps/cutting/lambda-context.js';
import {
  translatePredicate,
  translateValue,
} from '../../../codegen/node-steps/cutting/translate-lambda.js';
import type { Shape } from '../../../codegen/expressions/translate/value.js';
import { types } from '../../../codegen/types/data-type.js';
import { namings } from '../../../codegen/types/naming.js';
import { captureLambda } from '../../../runtime/snapshot/capture-lambda.js';

const list = types.array({ type: types.double, nullable: true });
const columns = {
  id: types.long,
  name: types.string,
  day: types.date,
  xs: list,
  ys: list,
  to: types.struct([
    { name: 'city', property: 'city', type: types.string, nullable: true },
    { name: 'zs', property: 'zs', type: list, nullable: true },
  ]),
};
const row: Shape = {
  kind: 'shape',
  label: 'The row',
  parts: Object.entries(columns).map(([name, type]) => ({
    name,
    property: name,
    value: expression(raw(name), type, name !== 'to'),
  })),
};

/** Each call that a lambda makes in Node, as its columns and its number of results. `f` is not SQL. */
function callsOf(source: string, isTest = false): string {
  const program = `const f = (...args) => JSON.stringify(args), nameOf = o => f(o.name),
    counter = perTask(() => ({ n: 0 })), next = () => ++counter.value.n; return ${source}`;
  const lambda = {
    kind: 'constant',
    value: captureLambda(new Function('perTask', program)(perTask)),
  } as const;
  const calls = new Map<unknown, Handoff[]>();
  const context = {
    translation: newTranslation({ naming: namings.preserve, timeZone: 'UTC' }),
    toNode: (handoff: Handoff) => {
      calls.set(handoff.fn, [...(calls.get(handoff.fn) ?? []), handoff]);
      return expression(raw('result'), types.null, true);
    },
  };
  if (isTest) translatePredicate(lambda, [row], context, { divisible: true });
  else translateValue(lambda, [row], context);
  return [...calls.values()]
    .map(parts => {
      const inputs = parts[0].inputs.map(input => input.origin ?? input.sql.parts.join('')).sort();
      return `${inputs.join(' ')} → ${parts[0].range ? parts.length : 'all'}`;
    })
    .join('; ');
}

describe('cutting a lambda', () => {
  const results: [string, string][] = [
    // What is given only primitives runs by itself.
    ['o => ({ ...o, slug: f(o.name) })', 'name → 1'],
    ['o => ({ ...o, slug: nameOf(o), n: f(o.id) })', 'name → 1; id → 1'],
    ['o => ({ ...o, a: f(o.to.city), b: f(o.xs.length) })', 'city → 1; xs → 1'],
    ['o => { const to = o.to; return { a: f(to.city), b: to.zs }; }', 'to → 1'],
    // What is given an object takes along what could see it change, and no more.
    ['o => ({ ...o, a: f(o.xs) })', 'xs → 2'],
    ['o => ({ ...o, a: f(o.day) })', 'day → 2'],
    ['o => ({ ...o, xs: f(o.xs) })', 'xs → 1'],
    ['o => ({ a: f(o.xs), b: o.xs[0], c: o.ys[0], id: o.id })', 'xs → 2'],
    ['o => ({ b: o.xs[0], a: f(o.xs) })', 'xs → 1'],
    ['o => ({ a: f(o.to.zs), b: o.to.city })', 'zs → 1'],
    ['o => ({ a: f(o.to), b: o.to.city })', 'to → 2'],
    ['o => ({ a: f(o.xs), b: f(o.ys) })', 'xs → 1; ys → 1'],
    ['o => ({ a: f(o.xs), b: f(o.ys), c: o.xs[0] + o.ys[0] })', 'xs ys → 3'],
    ['o => { const n = o.xs.length; return { a: f(o.xs), n }; }', 'xs → 1'],
    ['o => { const all = o.xs ?? o.ys; return { a: f(all), b: o.ys[0], id: o.id }; }', 'xs ys → 2'],
    ['o => { const a = f(o.name); return { a, b: a.length, id: o.id }; }', 'name → 2'],
    // These cannot be cut.
    ['o => { const unread = f(o.name); return { id: o.id }; }', 'id name → all'],
    ['o => { let n = 0; return { a: f((n = o.id)), n }; }', 'id → all'],
  ];
  for (const [source, expected] of results) {
    it(`sends ${expected} for ${source}`, () => expect(callsOf(source)).to.equal(expected));
  }

  it('keeps together what reaches a `perTask` value', () => {
    expect(callsOf('o => ({ a: next(), b: f(o.name), c: counter.value.n })')).to.equal(
      ' → 2; name → 1',
    );
  });

  const tests: [string, string][] = [
    ['o => f(o.name) && o.id > 1', 'name → 1'],
    ['o => o.ys[0] > 0 && f(o.xs) && o.name === "a"', 'xs → 1'],
    ['o => f(o.xs) && o.xs[0] > o.ys[0]', 'xs ys → 1'],
  ];
  for (const [source, expected] of tests) {
    it(`sends ${expected} for the filter ${source}`, () =>
      expect(callsOf(source, true)).to.equal(expected));
  }
});
