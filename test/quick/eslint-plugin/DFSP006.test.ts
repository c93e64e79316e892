import { testRule } from './rule-tester.js';

testRule('DFSP006', {
  'one function, however often, and any number of built-ins': `
    import { digits, isLong, withTax } from './helpers.js';
    const alias = withTax;
    orders.select(o => withTax(o.id) + alias(o.amount) + Math.abs(Number(o.category)));
    orders.where(o => isLong(o)).select(o => digits(o.id));
    await orders.forEach(o => digits(withTax(o.id))).do();
    [1].map(n => digits(withTax(n)));`,
  'several functions': {
    code: `
      import { addDays, digits, Validator, withTax } from './barrel.js';
      orders.select(«o => digits(withTax(o.amount))»);
      orders.select(«o => ({ a: Validator.isBig(o), b: addDays(o.placedAt, 1), c: [o.id].map(digits) })»);`,
    reports: [
      { messageId: 'several', data: { count: 2, names: '`digits` and `withTax`' } },
      {
        messageId: 'several',
        data: { count: 3, names: '`Validator.isBig`, `addDays` and `digits`' },
      },
    ],
  },
  "typespark's own functions, and a lambda that runs whole in Node": `
    import { dates, expr, parseJson, t } from 'typespark';
    import { digits, withTax } from './helpers.js';
    orders.select(o => [dates.isoWeek(dates.addDays(o.placedAt, 1)), expr\`1\`, withTax(o.id)]);
    orders.select(o => withTax(parseJson(o.note, t.array(t.int))?.length ?? 0));
    orders.selectAsync(async o => digits(withTax(o.id)), t.int);`,
});
