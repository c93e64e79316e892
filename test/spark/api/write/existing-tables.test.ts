import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import type { Spark } from 'typespark';
import { freshName } from '../../../support/own-livy.js';
import { rejection } from '../../../support/rejection.js';
import { scratchFolder } from '../../../support/scratch.js';
import { sharedSpark } from '../../../support/shared-spark.js';

describe("A table's definition", () => {
  let spark: Spark;
  const names: string[] = [];
  const newName = () => names[names.push(freshName()) - 1];
  before(async () => {
    spark = await sharedSpark();
  });
  after(async () => {
    for (const name of names) await spark.execute(`drop table if exists ${name}`);
  });

  const definitionOf = async (name: string) => {
    const lines = await spark
      .sql<{ colName: string; dataType: string }>(`describe extended ${name}`)
      .toArray();
    const kept =
      /^(Provider|Type|Location|Comment|Table Properties|Storage Properties|Num Buckets|Partition Provider)$/;
    return Object.fromEntries(
      lines.filter(l => kept.test(l.colName)).map(l => [l.colName, l.dataType]),
    );
  };

  it('outlasts an overwrite, with the same columns or with others', async () => {
    const [name, parent] = [newName(), scratchFolder()];
    const folder = join(parent, 'out side');
    await spark.execute(
      `create table ${name} (note string, day string) using csv options (sep ';') partitioned by (day) ` +
        `location '${folder}' comment 'Notes' tblproperties ('team' = 'it\\'s data')`,
    );
    await spark
      .push([{ note: 'old', day: 'mon' }])
      .writeTable(name)
      .append();
    const before = await definitionOf(name);
    expect(before).to.include({ Provider: 'csv', Type: 'EXTERNAL', Comment: 'Notes' });

    for (const row of [
      { day: 'tue', note: 'new' },
      { note: 'wide', day: 'wed', more: 'x' },
    ]) {
      await spark.push([row]).writeTable(name).overwrite();
      expect(await spark.read.table(name).toArray()).to.deep.equal([row]);
      expect(await definitionOf(name)).to.deep.equal(before);
      expect(readdirSync(folder).filter(each => each.startsWith('day='))).to.deep.equal([
        `day=${row.day}`,
      ]);
    }
    expect(await spark.read.text(folder).toArray()).to.deep.equal(['wide;x']);
    expect(readdirSync(parent)).to.deep.equal(['out side']);
  });

  it('has the format, codec and buckets that it was made with', async () => {
    const name = newName();
    const rows = spark.range(20).select(id => ({ id, customerId: id % 5 }));
    const write = () =>
      rows
        .writeTable(name)
        .format('orc')
        .compression('zlib')
        .bucketBy(2, r => r.customerId);
    await write();
    await write().append();
    await rejection(
      rows
        .writeTable(name)
        .bucketBy(3, r => r.id)
        .append(),
      'SCHEMA_MISMATCH',
    );
    await rows.writeTable(name).overwrite();
    const definition = await definitionOf(name);
    expect(definition).to.include({ Provider: 'orc', Type: 'MANAGED', 'Num Buckets': '2' });
    expect(readdirSync(new URL(definition.Location)).join()).to.include('.zlib.orc');
    expect(await spark.read.table(name).count()).to.equal(20);
  });

  it('is never made in place of a temporary view', async () => {
    const [name, path] = [freshName(), join(scratchFolder(), 'rows')];
    const rows = spark.push([{ id: 1 }]);
    await rows.writeParquet(path);
    await spark.execute(`create temp view ${name} using parquet options (path '${path}')`);
    await rejection(rows.writeTable(name).append(), 'TARGET_EXISTS');
    await rejection(rows.writeTable(name).overwrite(), 'TARGET_EXISTS');
    await spark.execute(`drop view ${name}`);
    await rejection(spark.read.table(name).count(), 'TABLE_NOT_FOUND');
  });

  it('cannot be Delta in a session without it, which says how to get it', async () => {
    const path = join(scratchFolder(), 'delta');
    const error = await rejection(spark.push([{ id: 1 }]).writeDelta(path), 'INVALID_ARGUMENT');
    expect(error.message).to.include('`delta: true`').and.include('delta-spark');
    expect(existsSync(path)).to.equal(false);
  });
});
