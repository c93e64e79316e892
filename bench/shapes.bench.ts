import { longQueries } from './shapes/long-queries.js';
import { textFiles } from './shapes/text-files.js';
import { wideQueries } from './shapes/wide-queries.js';
import type { Bench } from './support/bench.js';

/** Ten times the columns, steps or files, on a few rows, so that planning is what is timed. */
export const bench: Bench = async context => {
  await textFiles(context);
  await wideQueries(context);
  await longQueries(context);
};
