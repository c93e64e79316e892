import { join } from 'node:path';
import { expect } from 'chai';
import type { ErrorCode, Spark } from 'typespark';
import { rejection } from '../../support/rejection.js';
import { scratchFolder } from '../../support/scratch.js';
import { sharedSpark } from '../../support/shared-spark.js';

describe("Spark's errors", () => {
  let spark: Spark;
  before(async () => (spark = await sharedSpark()));

  const tag = '[typespark:INVALID_ROW] one\\ntwo [/typespark]';
  const cases: [sql: string, code: ErrorCode, reason: RegExp][] = [
    ['select * from missing', 'TABLE_NOT_FOUND', /^\[TABLE_OR_VIEW_NOT_FOUND\].*`missing`/],
    ['select idd from range(1)', 'UNKNOWN_COLUMN', /`idd`.*`id`\]\.( SQLSTATE: 42703)?$/],
    ['select id from range(1), range(1)', 'AMBIGUOUS_COLUMN', /`id` is ambiguous/],
    ['select (1', 'SPARK_ERROR', /^\[PARSE_SYNTAX_ERROR\]/],
    [
      "select int(raise_error('no ' || id)) from range(1)",
      'SPARK_ERROR',
      /^(RuntimeException:|\[USER_RAISED_EXCEPTION\]) no 0/,
    ],
    ["select to_number('x' || id, '9') from range(1)", 'SPARK_ERROR', /^\[INVALID_FORMAT/],
    [`select int(raise_error('${tag}')) from range(1)`, 'INVALID_ROW', /^one\ntwo$/],
    [`select raise_error('${tag}'), idd from range(1)`, 'UNKNOWN_COLUMN', /`idd`/],
  ];
  for (const [sql, code, reason] of cases) {
    it(`${sql} is ${code}, with the reason first and the trace as its cause`, async () => {
      const { message, cause } = await rejection(spark.sql(sql).toArray(), code);
      expect(message.slice(code.length + 2))
        .to.match(reason)
        .and.not.match(/\tat |py4j|Job aborted/);
      expect((cause as Error).message).to.include('at org.apache.spark.');
    });
  }

  it('names a missing table or file', async () => {
    const path = join(scratchFolder(), 'missing');
    expect(
      (await rejection(spark.read.table('missing').count(), 'TABLE_NOT_FOUND')).message,
    ).to.include('missing');
    expect(
      (await rejection(spark.read.parquet(path).count(), 'PATH_NOT_FOUND')).message,
    ).to.include(path);
  });
});
