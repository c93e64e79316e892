import { appendFileSync } from 'node:fs';
import { format, setDefaultOptions } from 'date-fns';
import dayjs from 'dayjs';
import customParseFormat from 'dayjs/plugin/customParseFormat.js';
import Decimal from 'decimal.js';
import _ from 'lodash';
import lodashEs, { chain } from 'lodash-es';
import { DateTime, Settings } from 'luxon';
import { z } from 'zod';
import { ZONE } from './constants.js';
import { day } from './dates.js';
import './setup.js';

dayjs.extend(customParseFormat);
day.locale('de');
compare('a dayjs plugin', () => dayjs('03/04/2024', 'DD/MM/YYYY').toISOString());
compare('a dayjs locale and zone', () => dayjs.tz('2024-03-01 12:00').format('MMMM Z'));

Settings.defaultZone = ZONE;
const now = 86_400_000;
Settings.now = () => now;
compare("luxon's Settings", () => DateTime.now().toISO());

function useEuropeanWeeks() {
  setDefaultOptions({ weekStartsOn: 1 });
}
useEuropeanWeeks();
compare("date-fns's options", () => format(new Date(2024, 0, 7), 'e'));

_.forEach(['printed once'], line => console.log(line));
_.forEach(['written once'], line => appendFileSync('log.txt', line));
const mark = '!';
_.mixin({ shout: (text: string) => text.toUpperCase() + mark });
compare('a lodash mixin', () => [_.shout('a'), _('b').shout().value()]);

compare('chain from lodash-es', () => [
  lodashEs.chain([3, 1]).sort().first().value(),
  chain([1, 2]).map(String).value(),
]);

z.config(z.locales.de());
const Age = z.number().min(0);
Age.parse(1);
compare("zod's locale", () => Age.safeParse(-1).error?.issues[0]?.message);

const rounded = () => new Decimal('2.5').toFixed(0);
compare('Decimal before its set-up', rounded);
Decimal.set({ rounding: Decimal.ROUND_DOWN });
compare('Decimal.set', rounded);
Decimal.set({ rounding: Decimal.ROUND_UP, precision: 3 });
compare('Decimal.set again', () => [rounded(), new Decimal(1).div(3).toString()]);
