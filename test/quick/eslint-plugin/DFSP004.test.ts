import { testRule, times } from './rule-tester.js';

testRule('DFSP004', {
  'lambdas that are plain SQL': `
    const ids = new Set([1]), floor = 5, isBig = (o: Order) => o.amount > floor;
    orders.where(o => ids.has(o.id) && Math.abs(o.amount) > floor && o.tags.some(t => t === 'a'));
    orders.where(isBig).groupBy(o => o.category).select(g => ({ n: g.sum(o => o.amount) }));
    orders.where(o => o.category === process.argv[2]);`,
  'callbacks that are not query lambdas': `
    import { digits } from './helpers.js';
    [1].map(n => digits(n).toPrecision(1));
    await orders.forEach(o => digits(o.id)).do();
    await orders.cases(o => o.id > 1).forEachCase(q => q.take(digits(5)).count());
    orders.withWindow(s => s.orderBy(o => o.id).rowsBetween(-digits(10), 0), (o, w) => w.count());`,
  'instance methods and refused lambdas, which other rules report': `
    import { Validator, digits } from './helpers.js';
    const validator = new Validator();
    let calls = 0;
    orders.where(o => validator.check(o));
    orders.where(o => digits(calls++) > o.id);
    orders.where(async o => digits(o.id));`,
  'rows of which nothing is known': `
    spark.read.table<any>('t').where(o => o.a.b > 1 && o.name.startsWith('x'));
    declare const settings: any;
    orders.where(o => o.amount > settings.floor && settings.names.includes(o.category));
    spark.read.table('t').where(o => o.id === 1);
    spark.read.table<{ extra: any }>('t').select(o => o.extra + 1);
    function filter<T>(rows: import('typespark').Query<T>, keep: (row: T) => boolean) { return rows.where(keep); }`,
  'functions that are inlined': {
    code: `
      import { withTax, Validator } from './barrel.js';
      import * as helpers from './helpers.js';
      const above = (floor: number) => (o: Order) => o.amount > floor, isBig = above(5);
      const utils = { half(n: number) { return n / 2; } };
      orders.select(o => «withTax(o.amount)»);
      orders.select(o => «helpers.withTax(o.amount)»);
      orders.where(o => «Validator.isBig(o)»);
      orders.where(o => «isBig(o)»);
      orders.select(o => [o.id].map(«utils.half»));`,
    reports: [{ messageId: 'inlined', data: { name: 'withTax' } }, ...times(4, 'inlined')],
  },
  'functions that run in Node, with the cause': {
    code: `import { createHash } from 'node:crypto';
      import { t, udf } from 'typespark';
      import { addDays, digits, isLong } from './barrel.js';
      const fact = (n: number): number => (n < 2 ? 1 : n * fact(n - 1));
      const twice = udf((n: number) => n * 2, t.double);
      orders.select(o => «digits(o.id)»);
      orders.where(o => «isLong(o)»);
      orders.where(«isLong»);
      orders.select(o => «fact(o.id)»);
      orders.select(o => «twice(o.id)»);
      orders.select(o => «addDays(o.placedAt, 1)»);
      orders.select(o => «createHash('md5')».update(o.category).digest('hex'));`,
    reports: [
      { messageId: 'inNode', data: { name: 'digits', cause: 'a loop (helpers.ts:5)' } },
      { messageId: 'inNode', data: { name: 'isLong', cause: 'a loop (helpers.ts:5)' } },
      { messageId: 'inNode', data: { name: 'isLong', cause: 'a loop (helpers.ts:5)' } },
      { messageId: 'inNode', data: { name: 'fact', cause: 'recursion (line 4)' } },
      { messageId: 'inNode', data: { name: 'twice', cause: '`udf`' } },
      { messageId: 'library', data: { name: 'addDays' } },
      { messageId: 'library', data: { name: 'createHash' } },
    ],
  },
  'a package without types': {
    code: `
      // @ts-ignore
      import _ from 'lodash';
      orders.select(o => «_.camelCase(o.category)»);`,
    reports: [{ messageId: 'library', data: { name: '_.camelCase' } }],
  },
  'a package, called on untyped rows or from a helper': {
    code: `import { addDays } from 'date-fns';
      const next = (day: Date) => addDays(day, 1);
      spark.read.csv<any>('t').select(r => «addDays(r.day, 1)»);
      orders.select(o => «next(o.placedAt)»);`,
    reports: [
      { messageId: 'library', data: { name: 'addDays' } },
      {
        messageId: 'inNode',
        data: { name: 'next', cause: 'the imported function `addDays` (line 2)' },
      },
    ],
  },
  'each part of a lambda by itself': {
    code: `
      import { digits, withTax } from './helpers.js';
      orders.select(o => ({ a: «withTax(o.amount)», b: «digits(o.id)» }));
      orders.select(o => «withTax(o.amount)» + «digits(o.id)»);
      orders.where(o => «digits(o.id)» > 1 && «withTax(o.amount)» > 1 && «digits(o.amount)» > 1);
      orders.groupBy(o => o.id).select(g => ({ a: «withTax(g.count())», b: g.sum(o => «digits(o.id)») }));`,
    reports: 'inlined inNode inNode inNode inNode inlined inNode inlined inNode'.split(' '),
  },
  'built-ins that force Node, in every kind of lambda': {
    code: `
      orders.select(o => ({ id: o.id, text: «o.amount.toPrecision(2)» }));
      orders.join(customers, o => o.id, c => c.id, (o, c) => «c.name.normalize()»);
      orders.withWindow(s => s.partitionBy(o => «o.category.normalize()»), (o, w) => «w.rank().toPrecision(1)»);
      orders.aggregate(g => g.max(o => «o.category.normalize()»));
      orders.cases(o => «Math.random()» > o.id).selectCase(o => o.id, o => «JSON.stringify(o)»);
      orders.writeParquet('out').partitionBy(o => o.category);
      await orders.count(o => «o.category.localeCompare('a')» > 0);`,
    reports: [{ messageId: 'builtIn', data: { cause: '`toPrecision`' } }, ...times(7, 'builtIn')],
  },
  'what only the running program knows': {
    code: `
      import { withTax } from './helpers.js';
      function filter(keep: (o: Order) => boolean) { return orders.where(o => o.id > 1 && «keep(o)»); }
      spark.read.table<{ extra: any }>('t').select(o => «withTax(o.extra)»);`,
    reports: times(2, 'unknown'),
  },
  ignoreInlined: {
    code: `
      import { digits, withTax } from './helpers.js';
      orders.select(o => ({ a: withTax(o.amount), b: «digits(o.id)» }));`,
    options: [{ ignoreInlined: true }],
    reports: ['inNode'],
  },
  "typespark's own functions, under any name, and lambdas that are awaited": `
    import { dates, dates as calendar, expr, t } from 'typespark';
    import * as typespark from 'typespark';
    import { digits } from './helpers.js';
    const { isoWeek } = dates;
    orders.select(o => [dates.format(o.placedAt, 'yyyy'), calendar.addDays(o.placedAt, 1), isoWeek(o.placedAt)]);
    orders.groupBy(o => typespark.dates.startOf(o.placedAt, 'month'));
    orders.where(o => expr<number>\`crc32(\${o.category})\` > 1);
    const inZone = (zone: string) => orders.select(o => dates.isoWeek(o.placedAt, zone));
    orders.selectAsync(async o => digits(o.id), t.int);
    await orders.forEachAsync(async o => digits(o.id)).do();`,
  'what of typespark does run in Node': {
    code: `
      import { dates, parseJson, t } from 'typespark';
      const Event = t.object({ kind: t.string });
      orders.select(o => «parseJson(o.note, Event)»?.kind);
      orders.select(o => «dates.format(o.placedAt, o.category)»);`,
    reports: times(2, 'builtIn'),
  },
  'the lambdas of subtotals, joins, buckets and changes to a table': {
    code: `
      import { digits, isLong } from './helpers.js';
      const table = spark.table<Order>('t');
      orders.rollup(o => ({ n: «digits(o.id)» })).select(g => (g.isTotal.n ? 0 : g.where(o => «isLong(o)»).count()));
      orders.cube(o => ({ id: o.id })).select(g => «digits(g.key.id ?? 0)»);
      orders.joinOn(customers, (o, c) => o.id > 1 && «digits(c.id)» > 1, (o, c) => «digits(c?.id ?? 0)», 'left');
      orders.writeTable('t').bucketBy(4, o => «digits(o.id)»);
      await table.upsert(orders, o => «digits(o.id)»);
      await table.update(o => «isLong(o)», o => ({ id: «digits(o.id)» }));
      await table.delete(«isLong»);
      await table.merge(customers, o => «digits(o.id)», c => «digits(c.id)»)
        .delete((o, c) => «digits(c.id)» > o.id)
        .update((o, c) => ({ id: «digits(c.id)» }), (o, c) => «digits(c.id)» > o.id)
        .insert(c => ({ id: «digits(c.id)», customerId: 1, category: '', amount: 1, placedAt: new Date(0), note: null, tags: [] }), c => «digits(c.id)» > 1)
        .do();`,
    reports: times(17, 'inNode'),
  },
  'the lambdas among the options of asOfJoin': {
    code: `
      import { digits } from './helpers.js';
      const time = (o: Order) => o.category.normalize().length;
      const keys = { key: (o: Order) => «digits(o.id)», otherKey: (c: Customer) => c.id };
      orders.asOfJoin(customers, { time: o => «digits(o.id)», otherTime(c) { return «digits(c.id)»; } }, (o, c) => «digits(c?.id ?? 0)»);
      orders.asOfJoin(customers, { ...keys, «time», otherTime: c => c.id }, o => o);`,
    reports: times(5, 'inNode'),
  },
});
