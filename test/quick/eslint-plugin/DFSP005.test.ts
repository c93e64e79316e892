import { testRule, times } from './rule-tester.js';

testRule('DFSP005', {
  'built-ins, modules, static methods, local objects and forEach': `
    import * as path from 'node:path';
    import os from 'node:os';
    import * as helpers from './helpers.js';
    namespace Rates { export const of = (n: number) => n; }
    const ids = new Set([1]), day = new Date(), pattern = /a/, format = new Intl.NumberFormat();
    const utils = { half: (n: number) => n / 2 }, validator = new helpers.Validator();
    const rates = await spark.broadcast(new Map([[1, 2]]));
    class Known extends Set<number> {}
    const known = new Known();
    orders.where(o => ids.has(o.id) && known.has(o.id) && day.getTime() > 1 && pattern.test(o.category));
    orders.select(o => [format.format(o.id), path.join(o.category), os.type(), rates.value.get(o.id)]);
    orders.select(o => [helpers.withTax(o.id), Rates.of(o.id), utils.half(o.id), validator.limit]);
    orders.where(o => helpers.Validator.isBig(o) && new helpers.Validator().check(o));
    await orders.forEach(o => validator.check(o)).do();`,
  "the user's instances, however they are reached, and not a package's": {
    code: `
      import { Decimal } from 'decimal.js';
      import { Validator } from './barrel.js';
      const validator = new Validator(), app = { validator }, rate = new Decimal(2);
      const counter = { step: 1, next(n: number) { return n + this.step; } };
      orders.where(o => «validator.check(o)»);
      orders.where(o => o.id > 1 && «app.validator.check(o)»);
      orders.where(«validator.check.bind(validator)»);
      orders.select(o => rate.times(o.amount).toNumber());
      orders.orderBy(o => «counter.next(o.id)»);
      orders.groupBy(o => o.id).select(g => g.count(o => «validator.check(o)»));
      function run(rule: { allows(o: Order): boolean }) { return orders.where(o => «rule.allows(o)»); }
      class Job extends Validator {
        isSmall = (o: Order) => o.amount < this.limit;
        run() { return orders.where(o => «this.check(o)»).where(o => «this.isSmall(o)»); }
      }`,
    reports: [
      { messageId: 'onCopy', data: { name: 'validator.check', method: 'where' } },
      ...times(7, 'onCopy'),
    ],
  },
  'an instance method in the lambdas of async steps, joins and merges': {
    code: `
      import { t } from 'typespark';
      import { Validator } from './helpers.js';
      const validator = new Validator(), Id = t.int;
      orders.select(() => Id.nullable() === Id);
      await orders.forEachAsync(async o => validator.check(o)).do();
      orders.selectAsync(async o => «validator.check(o)», t.boolean);
      orders.joinOn(customers, o => «validator.check(o)», o => o);
      spark.table<Order>('t').merge(orders, o => o.id, o => o.id).delete(o => «validator.check(o)»);`,
    reports: ['onCopy', 'onCopy', 'onCopy'],
  },
});
