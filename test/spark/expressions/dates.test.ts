import { expect } from 'chai';
import type { Spark } from 'typespark';
import { expectLikeNode, inSql } from '../../support/like-node.js';
import { rejection } from '../../support/rejection.js';
import { sharedSpark } from '../../support/shared-spark.js';
import { inTimeZone } from '../../support/time-zone.js';

describe('dates in SQL', () => {
  inTimeZone('Europe/Berlin');
  let spark: Spark;
  before(async () => {
    spark = await sharedSpark();
  });

  it("reads local parts in this process's zone, with Sunday as 0", () =>
    expectLikeNode(
      spark.push(
        ['2024-03-31T00:59Z', '2024-03-31T01:00Z', '2023-12-31T23:30Z'].map(at => ({
          at: new Date(at),
        })),
      ),
      ({ at }) => ({
        local: [at.getFullYear(), at.getMonth(), at.getDate(), at.getDay(), at.getHours()],
        utc: [at.getUTCFullYear(), at.getUTCDay(), at.getUTCHours()],
        day: at.toISOString().slice(0, 10),
        midnight: new Date(at.getFullYear(), at.getMonth(), at.getDate()),
        nextWeek: new Date(at.getTime() + 7 * 86_400_000),
      }),
    ));

  it('floors microseconds, also before 1970', () => {
    const epoch = new Date(0);
    return expectLikeNode(
      spark.sql<{ at: Date }>`
        SELECT timestamp_micros(micros) AS at FROM VALUES (-1), (0), (999), (1000) AS v(micros)`,
      ({ at }) => ({
        time: at.getTime(),
        millis: at.getMilliseconds(),
        order: [at < epoch, at <= epoch, at > epoch, at >= epoch],
        same: at.getTime() === epoch.getTime(),
      }),
    );
  });

  it('takes Dates as equal when their instants are', async () => {
    const day = new Date('2024-05-06');
    const source = spark.sql<{ day: Date; at: Date }>`
      SELECT DATE '2024-05-06' AS day, TIMESTAMP '2024-05-06 00:00:00Z' AS at`;
    expect(
      await inSql(source, r => [r.day === r.at, r.at !== day, [day].includes(r.day)]),
    ).to.deep.equal([[true, false, true]]);
  });

  it('has NaN for the time of an Invalid Date, which cannot be a result', async () => {
    const source = spark.push([{ millis: 1e300 }, { millis: 1.5 }]);
    await expectLikeNode(source, r => [new Date(r.millis).getTime(), new Date(r.millis).getDay()]);
    await rejection(source.select(r => new Date(r.millis)).toArray(), 'FUNCTION_FAILED');
  });
});
