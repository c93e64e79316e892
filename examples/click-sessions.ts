// Gathers click events into sessions: a user's session ends after more than 30 minutes with no click.
//
//   npx tsx examples/click-sessions.ts
import { Spark, SparkMaster, type OrderedQuery, type WindowSpec } from 'typespark';

export interface Click {
  user: string;
  at: Date;
  page: string;
}

export interface Session {
  user: string;
  /** From 1 for each user. */
  number: number;
  start: Date;
  minutes: number;
  pages: string[];
}

// Events seldom arrive in order.
export const sampleClicks: Click[] = [
  { user: 'ada', at: new Date('2025-03-01T09:04Z'), page: 'shop' },
  { user: 'ada', at: new Date('2025-03-01T09:00Z'), page: 'home' },
  { user: 'bo', at: new Date('2025-03-01T09:10Z'), page: 'blog' },
  { user: 'ada', at: new Date('2025-03-01T09:34Z'), page: 'basket' },
  { user: 'ada', at: new Date('2025-03-01T10:05Z'), page: 'basket' },
  { user: 'bo', at: new Date('2025-03-02T00:10Z'), page: 'shop' },
  { user: 'ada', at: new Date('2025-03-01T10:07Z'), page: 'pay' },
  { user: 'bo', at: new Date('2025-03-01T23:55Z'), page: 'home' },
];

const MINUTE = 60_000;
const LONGEST_PAUSE = 30 * MINUTE;

const byUserInTime = <T extends Click>(spec: WindowSpec<T>): WindowSpec<T> =>
  spec.partitionBy(click => click.user).orderBy(click => click.at);

export function findSessions(spark: Spark, clicks: Iterable<Click>): OrderedQuery<Session> {
  return (
    spark
      .push(clicks)
      .withWindow(byUserInTime, (click, w) => {
        const previous = w.lag(c => c.at);
        const isStart = !previous || click.at.getTime() - previous.getTime() > LONGEST_PAUSE;
        return { ...click, isStart };
      })
      // A window with an order ends at the current row, so this counts the starts so far.
      .withWindow(byUserInTime, (click, w) => ({ ...click, number: w.count(c => c.isStart) }))
      .groupBy(({ user, number }) => ({ user, number }))
      .select(g => {
        const start = g.min(c => c.at);
        const end = g.max(c => c.at);
        const pages = g.toArray(
          c => c.page,
          c => c.at,
        );
        return { ...g.key, start, minutes: (end.getTime() - start.getTime()) / MINUTE, pages };
      })
      .orderBy(session => session.user)
      .thenBy(session => session.number)
  );
}

if (process.argv[1] === import.meta.filename) {
  await using spark = await Spark.connect(process.env.LIVY_URL ?? SparkMaster.local(), 'Clicks');
  await findSessions(spark, sampleClicks).show();
}
