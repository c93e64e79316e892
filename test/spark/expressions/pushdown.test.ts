import { expect } from 'chai';
import { join } from 'node:path';
import { t, type Infer, type Query } from 'typespark';
import { scratchFolder } from '../../support/scratch.js';
import { sharedSpark } from '../../support/shared-spark.js';

const Sale = t.object({
  id: t.long,
  units: t.short,
  price: t.decimal(15, 2),
  weight: t.float,
  change: t.double,
  name: t.string,
  blocked: t.boolean.nullable(),
  day: t.date,
  at: t.timestampNtz,
});
type Sale = Infer<typeof Sale>;

const DAY = 86_400_000;
const cutoff = new Date(2.5 * DAY);
const settings = { price: 0.07 };
const ids = [1, 3, 4.5];
const names = new Set(['n1', 'n2']);

/** Each filter, and what Parquet has to be asked. */
const FILTERS: [(sale: Sale) => unknown, string][] = [
  [s => s.id > 2.5, 'GreaterThan(id,2)'],
  [s => !(s.id > 2), 'Or(LessThanOrEqual(id,2),IsNull(id))'],
  [s => s.units <= 1 || s.id === 5, 'Or(LessThanOrEqual(units,1),EqualTo(id,5))'],
  [s => s.price >= settings.price && s.price < 0.085, 'LessThan(price,0.09)'],
  [s => s.weight > 0.1, 'GreaterThan(weight,0.099999994)'],
  [s => s.change === 0, 'GreaterThanOrEqual(change,-0.0)'],
  [s => s.change > 1, 'GreaterThan(change,1.0)'],
  [s => s.name !== 'n1', 'Not(EqualNullSafe(name,n1))'],
  [s => s.name.startsWith('n1'), 'StringStartsWith(name,n1)'],
  [s => !(s.blocked === true), 'Not(EqualNullSafe(blocked,true))'],
  [s => ids.includes(s.id), 'In(id, [1,3])'],
  [s => !names.has(s.name), 'Not(In(name, [n1,n2]))'],
  [s => s.day < cutoff, 'LessThan(day,1970-01-04)'],
  [s => s.at.getTime() >= cutoff.getTime() - DAY, 'GreaterThanOrEqual(at,1970-01-02T12:00)'],
];

describe('comparisons with constants', () => {
  let sales: Query<Sale>;
  let rows: Sale[];

  before(async () => {
    const spark = await sharedSpark();
    const path = join(scratchFolder(), 'sales');
    const written = Array.from({ length: 30 }, (_, id) => ({
      id,
      units: id,
      price: id / 100,
      weight: id / 10,
      change: [-0, NaN, 2][id % 3],
      name: `n${id}`,
      blocked: [true, false, null][id % 3],
      day: new Date(id * DAY),
      at: new Date(id * DAY),
    }));
    await spark.push(written, { schema: Sale }).coalesce(1).writeParquet(path);
    sales = spark.read.parquet<Sale>(path);
    rows = await sales.toArray();
  });

  for (const [filter, pushed] of FILTERS) {
    it(`reach Parquet as ${pushed}`, async () => {
      const query = sales.where(filter).select(s => s.id);
      expect(/PushedFilters: .*/.exec(await query.explain())?.[0]).to.include(pushed);
      expect(await query.toArray()).to.have.members(rows.filter(filter).map(s => s.id));
    });
  }
});
