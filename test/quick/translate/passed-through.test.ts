import { expect } from 'chai';
import { expression } from '../../../codegen/expression/expression.js';
import { callInNode } from '../../../codegen/handoff/node-part.js';
import { raw } from '../../../codegen/sql/sql.js';
import { toShape } from '../../../codegen/translate/shape.js';
import { types, type DataType } from '../../../codegen/types/data-type.js';
import { captureLambda } from '../../../runtime/capture/capture-lambda.js';

const valueOf = (name: string, fields: Record<string, DataType>) => {
  const list = Object.entries(fields).map(([key, type]) => ({
    name: key === 'day' ? 'all_days' : key,
    property: key,
    type,
    nullable: true,
  }));
  return expression(raw(name), types.struct(list), false);
};
const listOf = (type: DataType) => types.array({ type, nullable: true });

/** The properties of the result that are Spark's own columns. The program defines `f`. */
function kept(program: string): string {
  const row = toShape(
    valueOf('row', { id: types.long, day: types.date, ids: listOf(types.long) }),
  )!;
  const sampled = { id: types.double, day: types.timestamp, ids: listOf(types.double) };
  const fn = captureLambda(new Function(`${program}; return o => f(o)`)());
  const { parts } = toShape(callInNode(fn, [row]).restore(valueOf('result', sampled)))!;
  return parts
    .filter(({ value }) => !/double|timestamp/.test(JSON.stringify('type' in value && value.type)))
    .map(({ property }) => property)
    .join(' ');
}

describe('the columns that pass through Node', () => {
  const ALL = 'id day ids';
  const cases: [string, string][] = [
    ['f = o => o', ALL],
    ['f = o => ({ ...o, x: o.id + o.ids.length + o.day.getTime() + JSON.stringify(o) })', ALL],
    ['f = ({ id, ...rest }) => ({ ...rest, id })', ALL],
    ['f = o => { if (o.id) return null; const copy = { ...o }; copy.x = 1; return copy; }', ALL],
    ['f = o => { const r = { ...o }; r.x = []; r.x.push(r.x.length); return r; }', ALL],
    ['f = o => Object.assign({}, o, { x: 1 })', ALL],
    ['g = ({ id }) => ({ x: id }), f = o => ({ ...o, ...g(o), ...(o.id && { y: 1 }) })', ALL],
    ['g = o => o.id * 2, f = o => { for (;;) if (g(o)) return { ...o }; }', ALL],
    ['f = o => ({ ...JSON.parse("{}"), ...o })', ALL],
    ['f = o => (o.id ? o : { ...o, id: null })', ALL],
    ['f = o => ({ ...o, x: `${o.ids}${JSON.stringify(o, null, 2)}` })', ALL],
    // In each of these, the others may have changed.
    ['f = o => ({ ...o, id: o.id + 1 })', 'day ids'],
    ['f = o => (o.id ? o : { ...o, id: 0.5 })', 'day ids'],
    ['f = o => ({ ...o, ...(o.id && { id: 0.5 }) })', 'day ids'],
    ['f = o => { o.id++; return o; }', 'day ids'],
    ['f = o => { [o.id] = [0.5]; return { ...o }; }', 'day ids'],
    ['f = ({ id, day, ids }) => { id /= 2; return { id, day, ids }; }', 'day ids'],
    ['g = x => { x.id = 0.5; }, f = o => { g(o); return o; }', 'day ids'],
    ['f = o => { const more = {}; more.id = 0.5; return { ...o, ...more }; }', 'day ids'],
    ['f = o => { const x = o.id ? o : { id: 1 }; x.id = 0.5; return o; }', 'day ids'],
    [
      'g = o => { if (o.id) return; return { id: o.id }; }, f = o => ({ ...o, id: 0.5, ...g(o) })',
      'day ids',
    ],
    [
      'f = o => { const x = { a: null }; x.a = 0.5; return { ...o, id: o.id ? o.id : x.a }; }',
      'day ids',
    ],
    [
      'f = o => { const x = { a: null }; x.a = 0.5; const { a } = x; return o.id ? o : { id: a }; }',
      'day ids',
    ],
    [
      'f = o => { const x = { id: o.id }; delete x?.id; return { ...o, id: 0.5, ...x }; }',
      'day ids',
    ],
    [
      'g = (a, b) => { if (a) return a; var a = b; return a; }, f = o => ({ ...o, id: g(0.5, o.id) })',
      'day ids',
    ],
    ['g = (_, ids) => ids.pop(), f = o => { g`${o.ids}`; return o; }', 'id day'],
    ['f = o => { o.ids.valueOf().pop(); return o; }', 'id day'],
    ['f = o => { o.ids.getOrInsert(1, 2); return o; }', 'id day'],
    ['f = o => { o.day.setHours(1); return o; }', 'id ids'],
    ['f = o => { const copy = { ...o }; copy.ids.push(0.5); return o; }', 'id day'],
    ['f = o => { const ids = o.id ? o.ids : []; ids[0] = 0.5; return o; }', 'id day'],
    ['f = o => { for (const list of [o.ids]) list.pop(); return o; }', 'id day'],
    ['f = o => ({ ...o, ...JSON.parse("{}") })', ''],
    ['f = o => ({ ...o, [o.id]: 1 })', ''],
    ['f = o => { Object.assign(o, { id: 0.5 }); return o; }', ''],
    ['f = o => { for (const key in o) o[key] = null; return o; }', ''],
    ['g = k => { const x = {}; x[k] = 1; return x; }, f = o => ({ ...o, ...g("id") })', ''],
    ['f = function (o) { arguments[0].id = 0.5; return o; }', ''],
    ['f = o => { if (o.id) { const x = o; x.id = 0.5; } return o; }', ''],
    ['f = o => { o.IDs.push(0.5); return o; }', ''],
    ['f = o => { const r = { ...o }; r.m = function () { this.id = 0.5; }; r.m(); return r; }', ''],
    ['f = o => { const x = { m() { this.id = 0.5; } }; x.m(); return { ...o, ...x }; }', ''],
    ['f = o => { const x = { get m() { this.id = 0.5; } }; x.m; return { ...o, ...x }; }', ''],
    ['f = o => { const x = { a: null }; x.a = { id: 0.5 }; return { ...o, ...x.a }; }', ''],
    ['f = o => { JSON.stringify(o, (_, v) => v.sort?.() ?? v); return o; }', ''],
    ['f = o => Object.assign({ get id() { return 0.5; }, set id(_) {} }, o)', ''],
    [
      'p = { set x(v) { this.id = v; } }, f = o => { const r = { __proto__: p, ...o }; r.x = 0.5; return r; }',
      '',
    ],
    ['f = o => { o.all_days.setHours(1); return o; }', ''],
    ['f = o => { o = { ...o, id: 0.5 }; return o; }', ''],
    ['f = o => (o.id > 1 ? f({ ...o, id: o.id / 2 }) : o)', ''],
  ];
  for (const [program, expected] of cases) {
    it(`are ${expected || 'none'} for ${program}`, () =>
      expect(kept(`const ${program}`)).to.equal(expected));
  }
});
