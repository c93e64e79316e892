import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { t, type Spark } from 'typespark';
import { freshName } from '../../../support/own-livy.js';
import { rejection } from '../../../support/rejection.js';
import { scratchFolder } from '../../../support/scratch.js';
import { sharedSpark } from '../../../support/shared-spark.js';

describe('writing tables', () => {
  const database = freshName();
  let spark: Spark;
  let folder: string;
  before(async () => {
    spark = await sharedSpark();
    folder = scratchFolder();
    await run(`create database ${database} location 'file:${folder}'`);
  });
  after(() => run(`drop database ${database} cascade`));

  const run = (sql: string) => spark.sql(sql).toArray();
  const rowsOf = (table: string) =>
    spark.read
      .table<{ id: number }>(table)
      .orderBy(row => row.id)
      .toArray();

  it('creates a table, and replaces it only when that is safe', async () => {
    const table = `${database}.replaced`;
    const rows = [{ id: 1, region: 'eu' }];
    await spark
      .push(rows)
      .writeTable(table)
      .partitionBy(row => row.region);
    await rejection(spark.push(rows).writeTable(table), 'TARGET_EXISTS');
    await rejection(spark.read.table(table).writeTable(table).overwrite(), 'UNSAFE_OVERWRITE');
    const failing = spark.sql`select int(raise_error('bad row')) id from range(1)`;
    await rejection(failing.writeTable(table).overwrite(), 'SPARK_ERROR');
    expect(await rowsOf(table)).to.deep.equal(rows);

    const others = [
      { id: 2, note: null, region: 'eu' },
      { id: 3, note: null, region: null },
    ];
    await spark
      .push(others)
      .writeTable(table)
      .partitionBy(row => row.region)
      .overwrite();
    expect(await rowsOf(table)).to.deep.equal(others);
    expect(readdirSync(folder).filter(name => name.includes('typespark'))).to.deep.equal([]);
  });

  it('overwrites the folder of a table that an earlier session forgot', async () => {
    mkdirSync(join(folder, 'forgotten'));
    writeFileSync(join(folder, 'forgotten', 'part-0.parquet'), 'old');
    const table = `${database}.forgotten`;
    await rejection(spark.push([{ id: 1 }]).writeTable(table), 'TARGET_EXISTS');
    await spark
      .push([{ id: 2 }])
      .writeTable(table)
      .overwrite();
    expect(await rowsOf(table)).to.deep.equal([{ id: 2 }]);
  });

  describe('append', () => {
    const table = `${database}.appended`;
    const schema = t.object({
      id: t.int,
      customerId: t.long.column('Customer ID'),
      day: t.date,
      homes: t.array(t.object({ zipCode: t.string.column('ZipCode'), city: t.string })),
      region: t.string,
    });
    const day = new Date('2024-02-29');
    const first = { id: 1, customerId: 7, day, homes: [{ zipCode: '1', city: 'A' }], region: 'eu' };
    const second = {
      region: 'us',
      homes: [{ city: 'B', zipCode: '2' }],
      day,
      customerId: 8,
      id: 2,
    };
    before(async () => {
      await spark
        .push([first], { schema })
        .writeTable(table)
        .partitionBy(row => row.region)
        .append();
    });

    it('matches columns and nested fields by name', async () => {
      await spark
        .push([second])
        .select(row => ({ ...row, id: row.id / 1 }))
        .writeTable(table)
        .append();
      expect(await rowsOf(table)).to.deep.equal([first, second]);
    });

    it('refuses what the table would not hold exactly, and adds nothing', async () => {
      const before = await rowsOf(table);
      for (const [change, code, message] of [
        [{ extra: 1 }, 'SCHEMA_MISMATCH', 'no place for `extra`'],
        [{ homes: [{ city: 'C' }] }, 'SCHEMA_MISMATCH', 'nothing for `ZipCode`'],
        [{ region: 1 }, 'SCHEMA_MISMATCH', 'Cannot write bigint values'],
        [{ id: 1.5 }, 'INVALID_ROW', 'not whole'],
        [{ day: new Date(1) }, 'INVALID_ROW', 'midnight'],
        [{ id: 2 ** 31 }, 'SPARK_ERROR', 'overflow'],
      ] as const) {
        const write = spark
          .push([{ ...second, ...change }])
          .writeTable(table)
          .append();
        expect((await rejection(write, code)).message).to.include(message);
      }
      const otherKey = spark
        .push([second])
        .writeTable(table)
        .partitionBy(row => row.id)
        .append();
      await rejection(otherKey, 'SCHEMA_MISMATCH');
      expect(await rowsOf(table)).to.deep.equal(before);
    });
  });
});
