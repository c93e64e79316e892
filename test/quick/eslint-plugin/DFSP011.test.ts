import { testRule, times } from './rule-tester.js';

testRule('DFSP011', {
  'what is run, kept, returned or starts by itself': `
    await orders.forEach(o => o).do();
    const job = orders.forEach(o => o), big = orders.where(o => o.id > 1), queue = [big];
    await job.do();
    export const later = orders.forEach(o => o);
    const build = () => orders.take(1);
    orders.writeParquet('out').overwrite();
    await spark.submit([orders.writeParquet('out').defer()]);
    const awaited = await orders.forEach(o => o), { do: run } = orders.forEach(o => o);
    await awaited.do();
    const pending = Promise.resolve(big);
    await pending;
    void big;
    big.unpersist();
    queue.pop();
    queue.map(q => q.take(1));
    function shown(rows: typeof orders) { void rows.show(); return rows; }
    shown(orders);
    let rows = orders;
    rows = rows.take(1);
    [1].filter(n => n).forEach(n => n);`,
  'a forEach': {
    code: '«orders.forEach(o => o)»;',
    reports: [{ messageId: 'forEach', suggests: ['run', 'await orders.forEach(o => o).do();'] }],
  },
  'a forEach that is only awaited': {
    code: 'async function run() { await «orders.forEach(o => o)»; }',
    reports: [
      {
        messageId: 'forEach',
        suggests: ['run', 'async function run() { await orders.forEach(o => o).do(); }'],
      },
    ],
  },
  'a forEach after void': {
    code: 'void «orders.forEach(o => o)»;',
    reports: [{ messageId: 'forEach', suggests: ['run', 'await orders.forEach(o => o).do();'] }],
  },
  'a forEach as the result of a case': {
    code: 'await orders.cases(o => o.id).forEachCase(q => «q.forEach(o => o)»);',
    reports: [
      {
        messageId: 'forEach',
        suggests: [
          'run',
          'await orders.cases(o => o.id).forEachCase(q => q.forEach(o => o).do());',
        ],
      },
    ],
  },
  ...Object.fromEntries(
    [
      'const job = orders.forEach(o => o); await «job»;',
      'const result = await «orders.forEach(o => o)»; console.log(result);',
      'await orders.cases(o => o.id).forEachCase(async q => await «q.forEach(o => o)»);',
      'await orders.cases(o => o.id).forEachCase(q => { return «q.forEach(o => o)»; });',
    ].map(code => [
      code,
      { code, reports: [{ messageId: 'forEach', suggests: ['run', code.replace('»', '.do()')] }] },
    ]),
  ),
  'a deferred write': { code: "«orders.writeParquet('out').defer()»;", reports: ['deferred'] },
  'a forEach with no mechanical repair': {
    code: `
      function run() { «orders.forEach(o => o)»; }
      const unused = «orders.forEach(o => o)»;
      await («Math.random() > 0.5 ? orders.forEach(o => o) : customers.forEach(c => c)»);
      await «Promise.all([orders.forEach(o => o)])»;`,
    reports: times(4, 'forEach'),
  },
  queries: {
    code: `
      const first = () => orders.take(1);
      «orders.where(o => o.id > 1)»;
      await «orders.orderBy(o => o.id)»;
      «orders.groupBy(o => o.id)»;
      «orders.cases(o => o.id > 1)»;
      «orders.cache()»;
      «spark.sql\`drop table orders\`»;
      «first()»;
      await «orders»;
      Math.random() > 0.5 && «spark.push([1])»;
      [orders].forEach(q => «q.take(1)»);`,
    reports: times(10, 'query'),
  },
});
