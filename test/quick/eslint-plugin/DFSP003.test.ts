import { testRule, times } from './rule-tester.js';

testRule('DFSP003', {
  'other things that have a forEach': `
    import { of } from 'rxjs';
    class Query<T> { forEach(fn: (row: T) => void) { return fn; } }
    new Query<number>().forEach(n => n);
    [1].forEach(n => n);
    new Map().forEach(n => n);
    await of(1).forEach(n => n);
    (await orders.toArray()).forEach(o => o);
    (orders as any).forEach((o: Order) => o);
    await orders.cases(o => o.id > 1).forEachCase(q => q.count());`,
  'a query under any name': {
    code: `
      import type { Rows } from './barrel.js';
      type Mine = Rows<Order>;
      const alias = orders, holder = { rows: orders.orderBy(o => o.id) };
      alias.forEach(«o => o»);
      holder.rows.forEach(«console.log»);
      function a(rows: Mine | undefined) { rows?.forEach(«o => o»); }
      function b<Q extends Rows<Order>>(rows: Q) { rows.forEach(«function (o) { return o; }»); }
      function c(rows: Pick<Mine, 'forEach'>) { rows.forEach(«o => o»); }
      class D { #rows = orders; run() { this.#rows.forEach(«o => o»); } }
      orders['forEach'](«o => o»);
      spark.table<Order>('t').forEachAsync(«async o => o», { concurrency: 2 });`,
    reports: times(8, 'remote'),
  },
});
