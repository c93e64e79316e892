import { testRule, times } from './rule-tester.js';

testRule('DFSP009', {
  'values that are only nearby, and callbacks that run locally': `
    import type { Socket } from 'node:net';
    declare const socket: Socket;
    const context = { spark, socket, floor: 5 }, ids = await spark.broadcast([1]);
    const floorOf = (from: typeof context) => from.floor;
    class Job { session = spark; floor = 1; run() { return orders.where(o => o.id > this.floor); } }
    orders.where(o => o.amount > context.floor + floorOf(context) && ids.value.includes(o.id));
    orders.join(customers, o => o.id, c => c.id, o => o);
    await orders.cases(o => o.id > 1).forEachCase(async q => { await q.union(orders).count(); });
    const tag = process.env.TAG, { HOME } = process.env;
    await orders.forEach(o => process.stdout.write(o.category + tag + HOME)).do();
    [1].map(async () => orders.count());`,
  'an async lambda with nothing to await': {
    code: 'orders.where(«async» o => o.id > 1);',
    reports: [
      { messageId: 'asyncLambda', suggests: ['removeAsync', 'orders.where(o => o.id > 1);'] },
    ],
  },
  'methods that have their object, or need none': `
    declare function autoBind(self: object): void;
    class Policy {
      floor = 1;
      constructor() { this.rebound = this.rebound.bind(this); }
      isLarge(o: Order) { return o.amount > this.floor; }
      rebound(o: Order) { return o.amount > this.floor; }
      isFree(o: Order) { return o.amount === 0; }
      isSmall(o: Order) { return o.amount < (this?.floor ?? 1); }
      field = (o: Order) => o.amount > this.floor;
    }
    class Auto { floor = 1; constructor() { autoBind(this); } test(o: Order) { return o.id > this.floor; } }
    const policy = new Policy(), auto = new Auto();
    orders.where(policy.isLarge.bind(policy)).where(o => policy.isLarge(o)).where(policy.field);
    orders.where(policy.rebound).where(policy.isFree).where(policy.isSmall).where(auto.test);
    orders.where(o => [o].some(policy.isLarge, policy));`,
  'unbound methods': {
    code: `
      class Policy { floor = 1; isLarge(o: Order) { return o.amount > this.floor; } }
      const policy = new Policy(), { isLarge } = policy;
      await orders.forEach(«policy.isLarge»).do();
      orders.where(o => [o].some(«policy.isLarge»));
      orders.where(o => «isLarge»(o));`,
    reports: [
      ...times(2, 'unbound'),
      { messageId: 'unbound', data: { name: 'isLarge', where: '' } },
    ],
  },
  'the environment': {
    code: `
      import { env } from 'node:process';
      orders.where(o => o.category === «process.env».CATEGORY);
      orders.select(o => «env»[o.category]);`,
    reports: times(2, 'unusable'),
  },
  'async functions': {
    code: `
      async function send(o: Order) { await fetch(o.category); }
      await orders.forEach(o => { void «send»(o); }).do();
      orders.select(«async» o => (await fetch(o.category)).status);
      orders.where(«send»);`,
    reports: [
      {
        messageId: 'asyncHelper',
        data: {
          name: 'send',
          where: '',
          method: 'forEach',
          advice: 'Use `forEachAsync`, and await it there.',
        },
      },
      {
        messageId: 'asyncLambda',
        data: { method: 'select', advice: 'Use `selectAsync`, with a schema for its result.' },
      },
      {
        messageId: 'asyncLambda',
        data: {
          method: 'where',
          advice: 'Await it in a `selectAsync` of its own, and pass the value on in the row.',
        },
      },
    ],
  },
  'async functions where they are awaited': `
    import { perTask, t } from 'typespark';
    async function send(o: Order) { return (await fetch(o.category)).status; }
    const token = perTask(async () => (await fetch('token')).text());
    orders.selectAsync(send, t.int).selectAsync(async n => n + (await token.value), t.string);
    orders.orderBy(o => o.id).selectAsync(o => fetch(o.category).then(r => r.ok), t.boolean);
    await orders.forEachAsync(async o => { await send(o); }).do();
    await orders.forEach(o => { void Promise.resolve(o); }).do();`,
  ...Object.fromEntries(
    [
      [
        'asyncLambda',
        '«async» o => { await fetch(o.category); }',
        'async o => { await fetch(o.category); }',
      ],
      ['asyncLambda', '«async» o => fetch(o.category)', 'async o => fetch(o.category)'],
      ['asyncLambda', '«send»', 'send'],
      ['floating', 'o => { void «fetch(o.category)»; }', 'async o => { await fetch(o.category); }'],
      [
        'floating',
        'function (o) { «fetch(o.category).then(r => r.text())»; }',
        'async function (o) { await fetch(o.category).then(r => r.text()); }',
      ],
      ['floating', 'o => «post(o)»', 'o => post(o)'],
    ].map(([messageId, before, after]) => {
      const program = (call: string) => `
        const post = (o: Order) => fetch(o.category), send = async (o: Order) => { await post(o); };
        await orders.${call}.do();`;
      const suggests = ['useForEachAsync', program(`forEachAsync(${after})`)];
      return [
        `forEach(${before})`,
        { code: program(`forEach(${before})`), reports: [{ messageId, suggests }] },
      ];
    }),
  ),
  'floating promises with no mechanical repair': {
    code: `
      import { appendFile } from 'node:fs/promises';
      function notify(o: Order): void { void «fetch(o.category)»; }
      await orders.forEach(o => notify(o)).do();
      await orders.forEach(o => { «appendFile('a', o.category)»; «appendFile('b', o.category)»; }).do();
      await orders.forEach(o => o.tags.forEach(async tag => { await «fetch(tag)»; })).do();
      orders.select(o => o.category).select(«fetch»);
      orders.where(o => «fetch(o.category)»);`,
    reports: times(6, 'floating'),
  },
  'what cannot be sent, even to a lambda that is awaited': {
    code: `
      import { t } from 'typespark';
      const merge = spark.table<Order>('t').merge(orders, o => o.id, o => o.id).delete();
      orders.selectAsync(async o => «customers».count(c => c.id === o.id), t.int);
      await orders.forEachAsync(() => «merge».do()).do();`,
    reports: times(2, 'unusable'),
  },
  'an expr in code that runs in Node': {
    code: `
      import { expr, t } from 'typespark';
      import { digits } from './helpers.js';
      orders.select(o => ({ a: digits(expr<number>\`crc32(\${o.category})\`), b: digits(o.id) }));
      orders.select(o => «expr»\`abs(\${digits(o.id)})\`);
      orders.selectAsync(async o => «expr»<number>\`abs(\${o.id})\`, t.int);
      await orders.forEach(o => console.log(«expr»\`abs(\${o.id})\`)).do();`,
    reports: times(3, 'sqlInNode'),
  },
  'sessions, queries, sockets and promises': {
    code: `
      import type { TLSSocket } from 'node:tls';
      import { countOthers } from './helpers.js';
      declare const client: { socket: TLSSocket };
      const limit = Promise.resolve(1), both = [orders, orders];
      orders.select(o => «spark».read.table(o.category));
      orders.where(o => «customers».any(c => c.id === o.id));
      orders.select(o => ({ id: o.id, «limit» }));
      await orders.forEach(o => «client.socket».write(o.category)).do();
      orders.select(o => JSON.stringify(«client») + o.id);
      orders.select(o => «both»[o.id]);
      orders.select(() => «countOthers()»);`,
    reports: [
      ...times(4, 'unusable'),
      {
        messageId: 'unusable',
        data: {
          path: 'client.socket',
          what: 'a socket',
          where: '',
          advice: 'Open one in each task with `perTask`, or loop over `pull()` and use it there.',
        },
      },
      ...times(2, 'unusable'),
    ],
  },
});
