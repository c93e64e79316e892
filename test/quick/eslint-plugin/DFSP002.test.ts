import { testRule, times } from './rule-tester.js';

testRule('DFSP002', {
  'reads, local collections and fields that merge': `
    const ids = new Set([1]), stats = { count: 0 }, kept: number[] = [];
    await orders.forEach(o => { const own = [1]; own.push(o.id); if (ids.has(o.id)) stats.count++; }).do();
    await orders.forEach(o => { o.tags.push('x'); [...kept].sort(); }).do();
    [1].forEach(n => kept.push(n));`,
  'arrays, Maps, Sets and dictionaries': {
    code: `
      const list: number[] = [], set = new Set<string>(), map = new Map<string, number[]>();
      const counts: Record<string, number> = {};
      await orders.forEach(o => «list.push(o.id)»).do();
      await orders.forEach(o => { «set.add(o.category)»; «list[o.id] = 1»; }).do();
      await orders.forEach(o => { «map.set(o.category, [])»; }).do();
      await orders.forEach(o => { «map.get(o.category)?.push(o.id)»; }).do();
      await orders.forEach(o => { «counts[o.category] = (counts[o.category] ?? 0) + 1»; }).do();`,
    reports: times(6, 'lost'),
  },
  'parameters, fields and arguments': {
    code: `
      function fill(into: Order[]) { return orders.forEach(o => «into.push(o)»).do(); }
      class Index { readonly #ids = new Set<number>(); constructor(private rows: Order[]) {}
        build() { return orders.forEach(o => { «this.#ids.add(o.id)»; «this.rows.push(o)»; }).do(); } }
      const put = (list: number[], id: number) => { «list.push(id)»; }, ids: number[] = [];
      await orders.forEach(o => put(ids, o.id)).do();`,
    reports: times(4, 'lost'),
  },
  'helpers and static methods in another file': {
    code: `
      import * as helpers from './helpers.js';
      await orders.forEach(o => «helpers.remember(o)»).do();
      await orders.forEach(o => «helpers.Report.add(o)»).do();`,
    reports: [
      { messageId: 'lost', data: { name: 'seen', where: ' (at helpers.ts:12)' } },
      { messageId: 'lost', data: { name: 'this.lines', where: ' (at helpers.ts:26)' } },
    ],
  },
  'a collection changed in forEachAsync': {
    code: `
      const codes: number[] = [];
      await orders.forEachAsync(async o => { const { status } = await fetch(o.category); «codes.push(status)»; }).do();`,
    reports: ['lost'],
  },
});
