import { testRule, times } from './rule-tester.js';

const MERGE = "spark.table<Order>('t').merge(orders, o => o.id, o => o.id)";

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
      «spark.sql\`/* drop */ select 1\`»;
      «spark.sql('show tables')»;
      «spark.range(5).sample(0.5)»;
      «spark.table('t')»;
      «first()»;
      await «orders»;
      Math.random() > 0.5 && «spark.push([1])»;
      [orders].forEach(q => «q.take(1)»);`,
    reports: times(13, 'query'),
  },
  'changes and commands that run': `
    const table = spark.table<Order>('t'), start = ${MERGE};
    await start.delete().do();
    await spark.submit([start.delete().defer()]);
    table.upsert(orders, o => o.id);
    await table.update(o => o.id > 1, () => ({ note: null }));
    await table.delete(o => o.id > 1);
    await spark.execute\`drop table t\`;
    await spark.sql\`drop table t\`.toArray();
    const drop = spark.sql('drop table t'), unfinished = spark.sql('select 1');
    await drop.show();
    await orders.createView('v');
    await orders.describe();
    await orders.schema();
    (await orders.checkpoint()).writeDelta('d');`,
  ...Object.fromEntries(
    [
      [
        'forEach',
        'run',
        '«orders.forEachAsync(async o => o)»;',
        'await orders.forEachAsync(async o => o).do();',
      ],
      ['merge', 'run', `«${MERGE}.delete()»;`, `await ${MERGE}.delete().do();`],
      ['merge', 'run', `await «${MERGE}.insert(o => o)»;`, `await ${MERGE}.insert(o => o).do();`],
      ['command', 'execute', '«spark.sql`drop table t`»;', 'await spark.execute`drop table t`;'],
      [
        'command',
        'execute',
        "await «spark.sql<Order>('CREATE TABLE ' + 't')»;",
        "await spark.execute('CREATE TABLE ' + 't');",
      ],
      [
        'command',
        'execute',
        "const text = 'with a as (select 1) insert into t from a'; await «spark.sql(text)»;",
        "const text = 'with a as (select 1) insert into t from a'; await spark.execute(text);",
      ],
      [
        'command',
        'execute',
        "await Promise.all(['a'].map(name => «spark.sql(`-- old\\ndrop table ${name}`)»));",
        "await Promise.all(['a'].map(name => spark.execute(`-- old\\ndrop table ${name}`)));",
      ],
    ].map(([messageId, suggestion, code, output]) => [
      code,
      { code, reports: [{ messageId, suggests: [suggestion, output] }] },
    ]),
  ),
  'merges, commands and checkpoints with no mechanical repair': {
    code: `
      await «${MERGE}»;
      const unused = «${MERGE}.delete()»;
      «${MERGE}.delete().defer()»;
      const dropped = «spark.sql('drop table t')»;
      function run() { «spark.sql('insert into t values (1)')»; }
      for (const statement of process.argv) await «spark.sql(statement)»;
      await «orders.checkpoint()»;`,
    reports: [...times(2, 'merge'), 'deferred', ...times(3, 'command'), 'checkpoint'],
  },
});
