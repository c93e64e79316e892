import dayjs from 'dayjs';
import 'dayjs/locale/de.js';
import timezone from 'dayjs/plugin/timezone.js';
import utc from 'dayjs/plugin/utc.js';
import { ZONE } from './constants.js';

for (const plugin of [utc, timezone]) dayjs.extend(plugin);
dayjs.tz.setDefault(ZONE);
