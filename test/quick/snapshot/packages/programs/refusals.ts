import { format, setDefaultOptions } from 'date-fns';
import dayjs from 'dayjs';
import timezone from 'dayjs/plugin/timezone.js';
import utc from 'dayjs/plugin/utc.js';
import Decimal from 'decimal.js';
import _ from 'lodash';
import { DateTime, Settings } from 'luxon';
import { z } from 'zod';

const third = () => new Decimal(1).div(3).toString();
function main(precision: number) {
  Decimal.set({ precision });
  compare('refused decimal.js: in a function', third);

  const setUp = perTask(() => Decimal.set({ precision }));
  compare('in perTask', () => new setUp.value(1).div(3).toString());
  compare('in a perTask that is read late', () => [third(), typeof setUp.value]);
  compare('in the lambda', () => {
    Decimal.set({ precision });
    return third();
  });
  const other = perTask(() => new Decimal(1));
  compare('refused decimal.js: beside another perTask', () => other.value.div(3).toString());
}
function roundDown() {
  Decimal.set({ rounding: Decimal.ROUND_DOWN });
  compare('refused decimal.js: of which the lambda repeats only a part', () => {
    Decimal.set({ precision: 4 });
    return new Decimal(2).div(3).toString();
  });
}
main(process.pid > 0 ? 4 : 5);
if (process.pid > 0) roundDown();

const noon = () => DateTime.fromISO('2024-01-01T12:00Z').toISO();
if (process.env.ABSENT) Settings.defaultLocale = 'de';
compare('a branch that was not taken', noon);
Settings.defaultZone = process.env.SECRET!;
compare('refused luxon: from the environment', noon);
const zoned = perTask(() => {
  Settings.defaultZone = 'Asia/Tokyo';
  return DateTime;
});
compare('a setting that perTask assigns', () => zoned.value.fromISO('2024-01-01T12:00Z').hour);

dayjs.extend(utc);
dayjs.extend(timezone);
const inZone = () => dayjs.tz('2024-01-01 12:00').toISOString();
compare('before a setting that no export shows', inZone);
dayjs.tz.setDefault(process.env.SECRET);
compare('refused dayjs: a setting that no export shows', inZone);

export function useEuropeanWeeks() {
  setDefaultOptions({ weekStartsOn: 1 });
}
void [useEuropeanWeeks].map(String);
if (process.env.SECRET) useEuropeanWeeks();
compare('refused date-fns: a branch that was taken', () => format(new Date(2024, 0, 7), 'e'));

const rates = { euro: 1 };
_.mixin({ toEuro: (amount: number) => amount * rates.euro });
rates.euro = 2;
compare('refused lodash: a value that has changed since', () => _.toEuro(5));

const shape: Record<string, z.ZodType> = { id: z.number() };
shape.name = z.string();
const Grown = z.object(shape);
compare('refused zod: from an object that grew', () => Grown.safeParse({ id: 1 }).success);
const Short = z.string().max(process.env.SECRET!.length);
compare('refused zod: from the environment', () => Short.safeParse('a').success);
z.config({ customError: () => process.env.SECRET });
compare('refused zod: its settings', () => z.string().safeParse(1).error?.issues[0]?.message);
