import { expect } from 'chai';
import { dates, type DateUnit } from 'typespark';
import { rejection } from '../../support/rejection.js';
import { inTimeZone } from '../../support/time-zone.js';

const NEW_YORK = 'America/New_York';
const at = (text: string) => new Date(text);

/** Each pair is a result, and the instant that it must be. */
function expectInstants(pairs: [Date | null, string][]): void {
  expect(pairs.map(([result]) => result)).to.deep.equal(pairs.map(([, text]) => at(text)));
}

describe('`dates` outside a query', () => {
  inTimeZone('Pacific/Honolulu');

  it('parses in UTC, in a zone, or by the offset in the text', () => {
    expectInstants([
      [dates.parse('02/29/2024', 'MM/dd/yyyy'), '2024-02-29'],
      [dates.parse('0099', 'yyyy'), '0099-01-01'],
      [dates.parse('10.10.1582', 'd.M.yyyy'), '1582-10-10'],
      [dates.parse('7 SEPTEMBER 69, 12:05 am', 'd MMMM yy, h:mm a'), '2069-09-07T00:05Z'],
      [dates.parse('2024-07-01 12 PM', 'yyyy-MM-dd h a', NEW_YORK), '2024-07-01T16:00Z'],
      [
        dates.parse('10/Oct/2000:13:55:36 -0700', 'dd/MMM/yyyy:HH:mm:ss Z', 'Asia/Tokyo'),
        '2000-10-10T20:55:36Z',
      ],
      [
        dates.parse('20240101T000000.123999Z', "yyyyMMdd'T'HHmmss.SSSSSSXXX"),
        '2024-01-01T00:00:00.123Z',
      ],
    ]);
  });

  it('takes a time that the clocks skip as later, and one that they show twice as the first', () => {
    expectInstants([
      [dates.parse('2021-03-14 02:30', 'yyyy-MM-dd HH:mm', NEW_YORK), '2021-03-14T07:30Z'],
      [dates.parse('2021-11-07 01:30', 'yyyy-MM-dd HH:mm', NEW_YORK), '2021-11-07T05:30Z'],
      [dates.parse('2011-12-30', 'yyyy-MM-dd', 'Pacific/Apia'), '2011-12-30T10:00Z'],
    ]);
  });

  it('gives null for text that does not fit, or names no day', () => {
    const texts = ['', '2023-02-29', '1900-02-29', '2024-04-31', '2024-13-01', '0000-01-01'];
    for (const text of [...texts, '2024-1-01', ' 2024-01-01', '2024-01-01\n', '２０２４-01-01']) {
      expect(dates.parse(text, 'yyyy-MM-dd'), text).to.equal(null);
    }
  });

  it('formats every field', () => {
    const date = at('2024-03-05T18:07:09.045Z');
    expect([
      dates.format(date, "EEEE d MMMM yyyy 'at' h 'o''clock' a XXX"),
      dates.format(date, 'EEE MMM dd yy hh:mm:ss.SSSSSS Z', 'America/St_Johns'),
      dates.format(date, 'M/d H:m:s XXX', 'Asia/Kathmandu'),
      dates.format(at('0033-04-03T00:00Z'), 'yyyy-MM-dd hh a'),
      dates.format(at('1880-01-01T12:00Z'), 'HH:mm:ss', NEW_YORK),
    ]).to.deep.equal([
      "Tuesday 5 March 2024 at 6 o'clock PM Z",
      'Tue Mar 05 24 02:37:09.045000 -0330',
      '3/5 23:52:9 +05:45',
      '0033-04-03 12 AM',
      '07:03:58',
    ]);
  });

  it('adds days and months by the calendar, keeping the time of day', () => {
    expectInstants([
      [dates.addDays(at('2024-02-28T23:00Z'), 2.9), '2024-03-01T23:00Z'],
      [dates.addDays(at('2021-03-13T17:00Z'), 1, NEW_YORK), '2021-03-14T16:00Z'],
      [dates.addDays(at('1582-10-15'), -1), '1582-10-14'],
      [dates.addMonths(at('2024-01-31T05:00Z'), 1), '2024-02-29T05:00Z'],
      [dates.addMonths(at('2024-02-29'), -12), '2023-02-28'],
      [dates.addMonths(at('2023-02-28'), 1), '2023-03-28'],
      [dates.addMonths(at('0100-01-31'), -2), '0099-11-30'],
      [dates.addMonths(at('2021-02-01T03:00Z'), 3, NEW_YORK), '2021-05-01T02:00Z'],
    ]);
  });

  it('counts the midnights between two Dates', () => {
    const [late, early] = [at('2021-03-13T23:59Z'), at('2021-03-14T00:01Z')];
    expect([
      dates.daysBetween(late, early),
      dates.daysBetween(early, late),
      dates.daysBetween(late, early, NEW_YORK),
      dates.daysBetween(at('0001-01-01'), at('1970-01-01')),
    ]).to.deep.equal([1, -1, 0, 719_162]);
  });

  it('finds the start of each unit', () => {
    // The second 01:40 of that night.
    const date = at('2021-11-07T06:40:30.5Z');
    expectInstants([
      [dates.startOf(date, 'minute', NEW_YORK), '2021-11-07T06:40Z'],
      [dates.startOf(date, 'hour', NEW_YORK), '2021-11-07T06:00Z'],
      [dates.startOf(date, 'hour', 'Asia/Kolkata'), '2021-11-07T06:30Z'],
      [dates.startOf(date, 'day', NEW_YORK), '2021-11-07T04:00Z'],
      [dates.startOf(date, 'week'), '2021-11-01'],
      [dates.startOf(date, 'month', NEW_YORK), '2021-11-01T04:00Z'],
      [dates.startOf(date, 'quarter'), '2021-10-01'],
      [dates.startOf(date, 'year', NEW_YORK), '2021-01-01T05:00Z'],
      [dates.startOf(new Date(-1), 'day'), '1969-12-31'],
      // That day had no midnight.
      [dates.startOf(at('2018-11-04T12:00Z'), 'day', 'America/Sao_Paulo'), '2018-11-04T03:00Z'],
    ]);
  });

  it('numbers weeks by ISO 8601', () => {
    const weeks = ['2005-01-02', '2007-12-31', '2010-01-03', '2010-01-04', '0001-01-01']
      .map(at)
      .map(day => `${dates.isoWeekYear(day)}-${dates.isoWeek(day)}`);
    expect(weeks).to.deep.equal(['2004-53', '2008-1', '2009-53', '2010-1', '1-1']);
    expect(dates.isoWeek(at('2010-01-04'), NEW_YORK)).to.equal(53);
  });

  it('gives null for a missing value, and takes a missing zone for UTC', () => {
    const day = at('2024-01-01');
    expect([
      dates.parse(null, 'yyyy'),
      dates.format(undefined, 'yyyy'),
      dates.addDays(day, null),
      dates.addMonths(null, 1),
      dates.daysBetween(day, null),
      dates.startOf(null, 'day'),
      dates.isoWeek(null),
      dates.isoWeekYear(null),
    ]).to.deep.equal(Array(8).fill(null));
    expect(dates.format(day, 'd H', null as never)).to.equal('1 0');
  });

  it('says what is wrong with a pattern, a zone, a unit or a number', async () => {
    const day = at('2024-01-01');
    const mistakes: [() => unknown, string][] = [
      [() => dates.format(day, 'YYYY-MM-DD'), 'has `YYYY`. Use yyyy,'],
      [() => dates.format(day, "h 'o"), 'a quote that is not closed'],
      [() => dates.parse('', 'yyyy-mm-dd'), '`MM` is the month'],
      [() => dates.parse('', 'MM/dd'), 'has no year'],
      [() => dates.parse('', 'yyyy hh'), 'needs both `h` and `a`'],
      [() => dates.isoWeek(day, 'Europe/Nowhere'), 'is not a time zone'],
      [() => dates.startOf(day, 'weeks' as DateUnit), 'Use one of year,'],
    ];
    for (const [mistake, advice] of mistakes) {
      expect((await rejection(mistake, 'INVALID_ARGUMENT')).message).to.include(advice);
    }
    expect(() => dates.addDays(day, NaN)).to.throw(RangeError, 'must be from');
    expect(() => dates.format(new Date(NaN), 'yyyy')).to.throw(RangeError, 'Invalid time value');
  });
});
