import { setTimeout } from 'node:timers/promises';
import { t } from 'typespark';
import { httpServer } from '../test/support/http-server.js';
import type { Bench } from './support/bench.js';
import { compare } from './support/compare.js';
import { report } from './support/target.js';

/** At 32 at a time these wait for 1.5 s, which is several times an action's fixed cost. */
const ROWS = 2400;
const WARM_UP_ROWS = 100;
const DELAY_MS = 20;

export const bench: Bench = async ({ spark, scale }) => {
  await using service = await httpServer(async ({ path }) => {
    await setTimeout(DELAY_MS);
    return { body: `reply to ${path}` };
  });
  const { url } = service;

  const calls = (rows: number, concurrency: number) => {
    // The limit is for each task, so with one task it is the number of calls under way.
    const replies = spark
      .range(rows)
      .coalesce(1)
      .selectAsync(async id => (await fetch(`${url}/${id}`)).text(), t.string, { concurrency });
    return async () => (await replies.toArray()).sort();
  };
  const sides = (rows: number) => ({
    '1 at a time': calls(rows, 1),
    '32 at a time': calls(rows, 32),
  });

  // A round at 1 takes most of a minute, so both sides warm up on fewer rows.
  await compare('Warming up', sides(Math.ceil(WARM_UP_ROWS * scale)), { warmUps: 0, rounds: 3 });
  const rows = Math.ceil(ROWS * scale);
  const seconds = await compare(
    `${rows} calls to a service that takes ${DELAY_MS} ms`,
    sides(rows),
    {
      warmUps: 0,
      rounds: 2,
    },
  );
  report('speed at 32 against 1', seconds['1 at a time'] / seconds['32 at a time'], {
    atLeast: 20,
  });
};
