import { expect } from 'chai';
import { dates, t, type Query, type Spark } from 'typespark';
import { expectLikeNode } from '../../support/like-node.js';
import { usesNode } from '../../support/only-sql.js';
import { rejection } from '../../support/rejection.js';
import { sharedSpark } from '../../support/shared-spark.js';
import { withSettings } from '../../support/spark-settings.js';
import { inTimeZone } from '../../support/time-zone.js';

const DAY = 86_400_000;
const NEW_YORK = 'America/New_York';

const INSTANTS = [
  // Around changes of the clocks in New York, Lord Howe, São Paulo and Samoa.
  ...['2021-03-13T07:30Z', '2021-03-14T06:59:59.999Z', '2021-03-14T07:00Z', '2021-11-06T05:30Z'],
  ...['2021-11-07T05:30Z', '2021-11-07T06:30Z', '2021-10-02T15:40Z', '2021-04-03T15:10Z'],
  ...['2018-11-04T12:00Z', '2011-12-29T22:00Z', '2011-12-30T10:00Z'],
  // The ends of months and years.
  ...['2024-01-31T23:59:59.999Z', '2024-02-29T00:00Z', '2023-02-28T12:00Z', '2100-03-31T01:00Z'],
  ...['2010-01-03T23:00Z', '2007-12-31T00:00Z', '1969-12-31T23:59:59.999Z'],
  // Before time zones, and before the Gregorian calendar.
  ...['1883-11-18T16:59Z', '1582-10-10T03:00Z', '0099-12-31T23:00Z', '0001-01-03T00:00Z'],
  '9999-12-29T23:59:59.999Z',
];
const COUNTS = [1, -1, 0, 13, -25.9, null];

const schema = t.object({
  at: t.timestamp.nullable(),
  clock: t.timestampNtz.nullable(),
  day: t.date.nullable(),
  n: t.double.nullable(),
});
const rows = [...INSTANTS.map(text => new Date(text)), null].flatMap(at =>
  COUNTS.map(n => ({ at, clock: at, day: at && new Date(Math.floor(+at / DAY) * DAY), n })),
);
type Row = (typeof rows)[number];

const EVERY_FIELD =
  "yyyy yy M MM MMM MMMM d dd EEE EEEE H HH h hh a m mm s ss SSS SSSSSS XXX Z 'o''%s\\'";

const everything = (date: Date | null, r: Row, zone?: string) => ({
  text: dates.format(date, EVERY_FIELD, zone),
  moved: [dates.addDays(date, r.n, zone), dates.addMonths(date, r.n, zone)],
  between: dates.daysBetween(date, r.at, zone),
  week: [dates.isoWeekYear(date, zone), dates.isoWeek(date, zone)],
  starts: [
    dates.startOf(date, 'year', zone),
    dates.startOf(date, 'quarter', zone),
    dates.startOf(date, 'month', zone),
    dates.startOf(date, 'week', zone),
    dates.startOf(date, 'day', zone),
    dates.startOf(date, 'hour', zone),
    dates.startOf(date, 'minute', zone),
  ],
});

const ofEachType = (r: Row) => ({
  inUtc: [everything(r.at, r), everything(r.clock, r), everything(r.day, r)],
  newYork: [everything(r.at, r, NEW_YORK), everything(r.day, r, NEW_YORK)],
  lordHowe: everything(r.clock, r, 'australia/lord_howe'),
  saoPaulo: dates.startOf(r.at, 'day', 'America/Sao_Paulo'),
  samoa: dates.addDays(r.at, r.n, 'Pacific/Apia'),
});

const TEXTS = [
  ...['2024-02-29', '2023-02-29', '2024-04-31', '2024-13-01', '0000-01-01', '0001-01-02'],
  ...['1582-10-10', '9999-12-31', '2024-1-01', '2024-01-01\n', ' 2024-01-01', '２０２４-01-01'],
  ...['2021-03-14 02:30', '2021-11-07 01:30', '2021-11-07 24:00', '1800-01-01 00:00', '', null],
  ...['Sun, 7 SEPTEMBER 69 12:05 am', 'Fri, 31 May 24 12:59 PM', 'Fri, 31 June 24 1:00 PM'],
  ...['10/Oct/2000:13:55:36 -0730', '10/Oct/2000:13:55:60 +0000', '10/Okt/2000:13:55:36 +0000'],
  ...['20240101T235959.123999Z', '20240101T000000.000001+23:59', '😀2024.*', '😀2024ab'],
];

const parsed = ({ text }: { text: string | null }) => ({
  day: dates.parse(text, 'yyyy-MM-dd'),
  midnight: dates.parse(text, 'yyyy-MM-dd', NEW_YORK),
  local: dates.parse(text, 'yyyy-MM-dd HH:mm', NEW_YORK),
  words: dates.parse(text, 'EEE, d MMMM yy h:mm a'),
  log: dates.parse(text, 'dd/MMM/yyyy:HH:mm:ss Z', 'Asia/Tokyo'),
  compact: dates.parse(text, "yyyyMMdd'T'HHmmss.SSSSSSXXX"),
  year: dates.parse(text, '😀yyyy.*'),
  orElse: dates.format(dates.parse(text, 'yyyy-MM-dd'), 'd MMM') ?? 'none',
  isBad: dates.parse(text, 'yyyy-MM-dd') === null,
});

describe('`dates` in a lambda', () => {
  inTimeZone('Pacific/Honolulu');
  let spark: Spark;
  let source: Query<Row>;
  let texts: Query<{ text: string | null }>;
  before(async () => {
    spark = await sharedSpark();
    source = spark.push(rows, { schema });
    texts = spark.push(TEXTS.map(text => ({ text })));
  });

  it('becomes SQL that gives what it gives here', () => expectLikeNode(source, ofEachType));

  it('parses in SQL as it does here', () => expectLikeNode(texts, parsed));

  it('does both in ANSI mode, with the session in another time zone', () =>
    withSettings(
      spark,
      { 'spark.sql.ansi.enabled': 'true', 'spark.sql.session.timeZone': 'Asia/Kathmandu' },
      async () => {
        await expectLikeNode(source, ofEachType);
        await expectLikeNode(texts, parsed);
      },
    ));

  it('keeps the type of a date', async () => {
    const { addDays, addMonths, parse, startOf } = dates;
    const columns = await source
      .select(r => ({
        a: startOf(addMonths(addDays(r.day, r.n), 1), 'week'),
        b: startOf(r.day, 'hour'),
        c: parse(String(r.n), 'yyyy'),
        d: addDays(r.day, 1, NEW_YORK),
        e: addMonths(r.at, 1),
        f: startOf(r.clock, 'month'),
      }))
      .schema();
    expect(columns.map(({ type }) => type).join(' ')).to.equal(
      'DATE DATE DATE TIMESTAMP TIMESTAMP TIMESTAMP_NTZ',
    );
  });

  it('works in code that runs in Node, as when the zone comes from the row', async () => {
    const lambda = (r: Row) => {
      const zone = r.n === 1 ? NEW_YORK : undefined;
      return { all: everything(r.at, r, zone), day: dates.parse(`202${r.n}`, 'yyyy', zone) };
    };
    const query = source.select(lambda);
    expect(await usesNode(query)).to.equal(true);
    expect(await query.toArray()).to.deep.equal(rows.map(lambda));
  });

  it('fails for a bad pattern before it runs, and for a count that is too large', async () => {
    const misspelt = source.select(r => dates.format(r.at, 'YYYY')).toSql();
    expect((await rejection(misspelt, 'INVALID_ARGUMENT')).message).to.include('has `YYYY`');
    const far = source.select(r => dates.addDays(r.day, r.n! * 1e9)).toArray();
    expect((await rejection(far, 'FUNCTION_FAILED')).message).to.include('must be from');
  });
});
