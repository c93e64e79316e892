import { testRule, times } from './rule-tester.js';

testRule('DFSP001', {
  'numbers, local strings and arrays': `
    let total = 0, text = '';
    await orders.forEach(o => { let own = ''; own += o.category; total += own.length; }).do();
    [1, 2].forEach(n => { text += n; });
    for await (const o of orders.pull()) text += o.category;`,
  'a variable, a field and a static field': {
    code: `
      let text = '';
      class Log { static all = ''; own = '';
        run() { return orders.forEach(o => { «this.own += o.category»; «Log.all += o.id»; }).do(); } }
      await orders.forEach(o => { «text += o.category»; }).do();`,
    reports: times(3, 'unordered'),
  },
  'a helper in this file, once for each place that reaches it': {
    code: `let text = '';
      function note(o: Order) { «text += o.category»; }
      await orders.forEach(o => { note(o); note(o); }).do();`,
    reports: [{ messageId: 'unordered', data: { name: 'text', where: ' (reached from line 3)' } }],
  },
  'helpers and methods in another file': {
    code: `
      import { append, Report } from './barrel.js';
      const report = new Report();
      await orders.forEach(o => «append(o)»).do();
      await orders.forEach(«append»).do();
      await orders.forEach(o => «report.add(o)»).do();
      await orders.forEach(«report.add.bind(report)»).do();`,
    reports: [
      { messageId: 'unordered', data: { name: 'log', where: ' (at helpers.ts:13)' } },
      'unordered',
      { messageId: 'unordered', data: { name: 'this.text', where: ' (at helpers.ts:25)' } },
      'unordered',
    ],
  },
  'a string built up in forEachAsync': {
    code: `
      let log = '';
      await orders.forEachAsync(async o => { const { url } = await fetch(o.category); «log += url»; }).do();`,
    reports: ['unordered'],
  },
});
