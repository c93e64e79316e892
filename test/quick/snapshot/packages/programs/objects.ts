import { readFileSync } from 'node:fs';
import Decimal from 'decimal.js';
import _ from 'lodash';
import { memoize } from 'lodash-es';
import { DateTime } from 'luxon';
import { z } from 'zod';
import Names, { Customer as Buyer } from './schemas.js';

const problem = (result: { error?: z.ZodError }) => result.error?.issues[0]?.message;

const { type } = JSON.parse(readFileSync('package.json', 'utf8'));
class Tag {
  constructor(readonly text: string) {}
}
const Order = Buyer.extend({
  tag: z
    .string()
    .refine(text => text !== type, 'is taken')
    .transform(text => new Tag(text)),
});
const parseOrders = () => [
  Order.parse({ name: ' Ada ', tag: 'a' }).tag instanceof Tag,
  problem(Order.safeParse({ name: 'Ada', tag: type })),
  problem(Order.safeParse({ name: 'Adelaide', tag: 'a' })),
];
compare('a schema built on another, with callbacks', parseOrders);
compare('a schema that has been used', parseOrders);
compare('schemas of another module', () => [Buyer.parse({ name: 'Bo' }), Names.description]);

const Payment = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('cash') }),
  z.object({
    kind: z.literal('split'),
    shares: z.record(z.string(), z.number()),
    get rest() {
      return Payment.optional();
    },
  }),
]);
const payment = { kind: 'split', shares: { a: 1 }, rest: { kind: 'cash' } };
Payment.parse(payment);
compare('a schema that has worked things out with use', () => Payment.parse(payment));

const Tree: z.ZodType = z.object({ kids: z.array(z.lazy(() => Tree)) });
const byKind = { small: z.number().max(1), large: z.number().max(9) };
class Checker {
  readonly schema = z.email();
  check(text: string) {
    return this.schema.safeParse(text).success;
  }
}
const checker = new Checker();
compare('schemas that are recursive, in an object and in a field', () => [
  problem(Tree.safeParse({ kids: [{ kids: 1 }] })),
  Object.values(byKind).map(schema => schema.safeParse(5).success),
  ['a@b.co', 'a'].map(text => checker.check(text)),
]);

const slow = (n: number): number => (n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2));
const fibonacci = memoize(slow);
const greet = _.template('Hello <%= name %>');
compare('memoize from lodash-es, and a template', () => [fibonacci(70), greet({ name: 'Bo' })]);

const Money = Decimal.clone({ precision: 4 });
Money.set({ rounding: Decimal.ROUND_DOWN });
const fee = new Money(2);
compare('Decimal.clone', () => [new Money(2).div(3).toString(), fee.div(3).toString()]);

const started = DateTime.now().set({ year: 2024, month: 1, day: 31 });
compare("an instance that holds one of a package's own classes", () => [
  started.plus({ months: 1 }).toFormat('d MMMM'),
  started.weekNumber,
]);

function main(suffix: string) {
  const Id = z.coerce.number().int();
  const label = _.memoize((id: number) => `${id}${suffix}`);
  compare('objects made in a function', () => [label(Id.parse('7')), label(7)]);
}
main('th');

const longest = process.env.SECRET!.length;
const short = perTask(() => z.string().max(longest));
compare(
  'a schema in perTask',
  () => short.value.safeParse('a'.repeat(20)).error?.issues[0]?.message,
);
