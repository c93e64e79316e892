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
      await orders.forEach(«async» o => { await fetch(o.category); }).do();
      await orders.forEach(«send»).do();
      await orders.forEach(o => { void «send»(o); }).do();`,
    reports: [
      'asyncLambda',
      'asyncLambda',
      { messageId: 'asyncHelper', data: { name: 'send', where: '' } },
    ],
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
