import { testRule, times } from './rule-tester.js';

testRule('DFSP010', {
  'writes that merge, and writes to what the lambda owns': `
    let count = 0, most = -Infinity, found = false, text = '', loose: any = 0;
    declare const state: any;
    class Totals { static runs = 0; sum = 0; add(o: Order) { this.sum += o.amount; Totals.runs++; } }
    const totals = new Totals(), list: number[] = [];
    await orders.forEach(o => {
      count++; most = Math.max(most, o.amount); text += o.category; totals.add(o); list.push(1);
      if (o.id > 1) found = true;
      loose += 1; state.count++;
    }).do();
    orders.select(o => { let own = 0; own = o.id; const parts = [1]; parts.push(own); return parts; });
    [1].forEach(n => { count = n; });`,
  'a running maximum in a variable of type any': `
    let most: any = null, least: any = Infinity;
    await orders.forEach(o => { if (most === null || o.id > most) most = o.id; }).do();
    await orders.forEach(o => { if (o.id < least) least = o.id; }).do();`,
  'a write to an any that no value would let merge': {
    code: `
      let t: any, scale: any;
      await orders.forEach(o => { «t = o.amount»; «scale *= 2»; }).do();`,
    reports: times(2, 'unmergeable'),
  },
  'writes that forEach cannot merge': {
    code: `
      import { keep } from './helpers.js';
      let last = 0, product = 1, running = 0, anything: any;
      const state = { latest: '' };
      await orders.forEach(o => { «last = o.id»; «product *= o.amount»; }).do();
      await orders.forEach(o => { «state.latest = o.category»; «anything = o»; }).do();
      await orders.forEach(o => { if (running < 10) «running += o.amount»; }).do();
      await orders.forEach(o => «keep(o)»).do();`,
    reports: times(6, 'unmergeable'),
  },
  'a variable that is not in scope at the call': {
    code: `
      import { append } from './helpers.js';
      await orders.forEach(o => «append(o)»).do();`,
    reports: [
      {
        messageId: 'outOfReach',
        data: { method: 'forEach', name: 'log', where: ' (at helpers.ts:13)' },
      },
    ],
  },
  'any write in another lambda': {
    code: `
      import { remember } from './helpers.js';
      let calls = 0;
      class Counter { n = 0; next() { return «++this.n»; } }
      const counter = new Counter();
      orders.where(o => { «calls++»; return o.id > 1; });
      orders.select(() => counter.next());
      orders.groupBy(o => o.id).select(g => g.count(o => «remember(o)»));`,
    reports: [
      {
        messageId: 'notForEach',
        data: { method: 'select', name: 'this.n', where: ' (reached from line 7)' },
      },
      { messageId: 'notForEach', data: { method: 'where', name: 'calls', where: '' } },
      {
        messageId: 'notForEach',
        data: { method: 'select', name: 'seen', where: ' (at helpers.ts:12)' },
      },
    ],
  },
  'writes in async lambdas and in changes to a table': {
    code: `
      import { t } from 'typespark';
      let sent = 0, last = 0;
      await orders.forEachAsync(async o => { await fetch(o.category); sent++; }).do();
      await orders.forEachAsync(async o => { «last = o.id»; }).do();
      await orders.forEachAsync(async o => { «sent += (await fetch(o.category)).status»; }).do();
      orders.selectAsync(async () => «sent++», t.int);
      await spark.table<Order>('t').update(o => o.id > 1, () => ({ id: «sent++» }));
      orders.writeTable('t').bucketBy(4, o => («last = o.id»));`,
    reports: [...times(2, 'unmergeable'), ...times(3, 'notForEach')],
  },
});
