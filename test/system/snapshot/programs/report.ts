// One program, which the tests compile in several ways. It prints its results as JSON.
import { createHash } from 'node:crypto';
import * as path from 'node:path';
import { addDays } from 'date-fns/addDays';
import _ from 'lodash';
import { Spark, type Query } from 'typespark';
import steps, { check, Pricer, Tally, Tier, withVat } from './pricing.js';

interface Order {
  id: number;
  amount: number;
  customer: { name: string } | null;
}

type Misspelt = Order & { ammount: number };

const settings = { floor: 1e1, bonus: undefined as number | undefined };

_.mixin({ twoDigits: (n: number) => _.padStart(String(n), 2, '0') });
const twoDigits = _.memoize((n: number) => _.twoDigits(n));

class Report {
  constructor(
    private readonly orders: Query<Order>,
    private readonly suffix: string,
  ) {}

  inSql() {
    return this.orders
      .where(({ amount }) => amount >= settings.floor && !!amount)
      .select(o => {
        const name = o.customer?.name ?? 'nobody';
        const tier = o.amount > 15 ? Tier.High : Tier.Low;
        return {
          id: o.id,
          name: name + this.suffix,
          tier,
          gross: withVat(o.amount) + (settings.bonus ?? 0),
        };
      })
      .orderBy(o => o.id);
  }

  inNode(pricer: Pricer) {
    return this.orders
      .orderBy(o => o.id)
      .select(o =>
        [
          steps(o.id),
          Pricer.label(pricer.round(o.amount)),
          createHash('md5').update(this.suffix).digest('hex').slice(0, 4),
          path.basename(`/a/${o.customer?.name}`),
          twoDigits(o.id),
          addDays(0, o.id).getTime() / 864e5,
        ].join(),
      );
  }
}

async function main(url: string, name: string) {
  const spark = await Spark.connect(url, name, { reuse: true });
  const orders = spark.push<Order>([
    { id: 1, amount: 4, customer: { name: 'Ada' } },
    { id: 2, amount: 12, customer: null },
    { id: 3, amount: 20, customer: { name: 'Bo' } },
  ]);
  const report = new Report(orders, '!');
  const tally = new Tally();
  let count = 0;
  let anonymous = false;
  await orders
    .forEach(o => {
      count += 1;
      anonymous ||= o.customer === null;
      tally.add(o.amount);
    })
    .do();
  const results = {
    usesNode: (await report.inSql().toSql()).includes('-- The rows that go into'),
    inSql: await report.inSql().toArray(),
    inNode: await report.inNode(new Pricer()).toArray(),
    merged: { count, anonymous, ...tally, rows: Tally.rows },
    failure: await orders
      .forEach(o => check(o.id))
      .do()
      .catch(String),
    typo: await orders
      .where((order: Order) => withVat((order as Misspelt).ammount) > 1)
      .count()
      .catch(String),
  };
  console.log(JSON.stringify(results));
  await spark.close();
}

void main(process.argv[2], process.argv[3]);
