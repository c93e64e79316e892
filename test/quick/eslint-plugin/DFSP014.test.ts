import { testRule, times } from './rule-tester.js';

const HEAD = `
  import { dates, t, type DateOnly, type Infer } from 'typespark';
  declare const day: DateOnly;`;

const repaired = (before: string, suggestion: string, after: string) => ({
  code: `${HEAD} day.${before};`,
  reports: [{ messageId: 'local', suggests: [suggestion, `${HEAD} day.${after};`] }],
});

testRule('DFSP014', {
  'timestamps, UTC methods, and a zone that is given': `${HEAD}
    declare const options: Intl.DateTimeFormatOptions, vague: any;
    const plain: DateOnly = new Date(), back: Date = day;
    spark.read.csv('f', { schema: t.object({ at: t.timestamp }) }).select(r => r.at.getDate());
    orders.select(o => o.placedAt.getMonth() + o.id.toString());
    [day.getUTCDate(), day.getTime(), day.toISOString(), dates.format(day, 'd').toString()];
    day.toLocaleDateString('en', { timeZone: 'UTC' });
    [day.toLocaleString('en', options), day.toLocaleString('en', vague)];
    dates.startOf(day, 'day', 'America/Lima').getDate();
    type Other = Date & { __sparkType?: 'date' };
    (new Date() as Other).getDate();`,
  'programs that take a DATE for any Date': `${HEAD}
    const Row = t.object({ on: t.date }), dated = spark.push([{ on: new Date() }], { schema: Row });
    const schema: import('typespark').Schema<{ on: Date }> = Row;
    const plain = spark.read.table<{ on: Date }>('t', { schema: Row });
    dated.union(plain).union(dated).join(orders, r => r.on, o => o.placedAt, r => r);
    plain.union(dated).semiJoin(dated, r => r.on, r => r.on);
    const rows: { on: Date }[] = await dated.toArray(), back: Infer<typeof Row>[] = rows;`,
  ...Object.fromEntries(
    [
      ['«getDate»()', 'useUtc', 'getUTCDate()'],
      ['«getDay»()', 'useUtc', 'getUTCDay()'],
      ['«setMonth»(1)', 'useUtc', 'setUTCMonth(1)'],
      ['«toLocaleDateString»()', 'addZone', "toLocaleDateString(undefined, { timeZone: 'UTC' })"],
      ["«toLocaleString»('fr')", 'addZone', "toLocaleString('fr', { timeZone: 'UTC' })"],
      [
        "«toLocaleString»('fr', { day: 'numeric', })",
        'addZone',
        "toLocaleString('fr', { day: 'numeric', timeZone: 'UTC', })",
      ],
      [
        "«toLocaleString»('fr', Object.freeze({}))",
        'addZone',
        "toLocaleString('fr', { ...Object.freeze({}), timeZone: 'UTC' })",
      ],
    ].map(([before, suggestion, after]) => [before, repaired(before, suggestion, after)]),
  ),
  'a DATE, wherever it has come to': {
    code: `${HEAD}
      const Person = t.object({ born: t.date, died: t.date.nullable(), days: t.array(t.date) });
      const people = spark.read.csv('people', { schema: Person });
      people.select(p => p.died?.«toDateString»());
      people.select(p => p.days.map(each => each.«toString»()));
      people.groupBy(p => p.born).select(g => g.key.«toDateString»() + g.max(p => p.born).«toDateString»());
      for (const { on } of await people.select(p => ({ on: p.born })).toArray()) on.«toDateString»();
      const label = ({ born }: Infer<typeof Person>) => born.«toDateString»();
      const next = dates.addDays(dates.startOf(day, 'month'), 1), copy = new Date(day);
      [next.«toDateString»(), copy.«toDateString»()];`,
    reports: [
      {
        messageId: 'local',
        data: {
          date: 'p.died',
          method: 'toDateString',
          advice: 'Use `dates.format`, which works in UTC.',
        },
      },
      ...times(7, 'local'),
    ],
  },
});
