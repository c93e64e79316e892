import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import type { Spark } from 'typespark';
import { deltaSpark } from '../../support/lakehouse.js';
import { freshName } from '../../support/own-livy.js';
import { rejection } from '../../support/rejection.js';
import { scratchFolder } from '../../support/scratch.js';

describe('Formats that come in jars', () => {
  let spark: Spark;
  before(async () => {
    spark = await deltaSpark();
  });
  const numbers = (start: number, end: number) =>
    spark
      .range(start, end)
      .coalesce(1)
      .select(id => ({ id }));

  it('writes, changes and reads a Delta folder, under either of its names', async () => {
    const path = join(scratchFolder(), "it's `a` table");
    const failing = numbers(0, 1).select(r => ({ id: 'x'.repeat(r.id - 1).length }));
    await rejection(failing.writeDelta(path), 'FUNCTION_FAILED');
    await rejection(spark.read.delta(path).count(), 'TABLE_NOT_FOUND');
    await numbers(0, 2).writeDelta(path).compression('gzip');
    expect(readdirSync(path).filter(name => name.endsWith('.gz.parquet'))).to.have.length(1);
    await rejection(numbers(0, 1).writeDelta(path), 'TARGET_EXISTS');
    await numbers(2, 4)
      .writeTable(`delta.\`${path.replaceAll('`', '``')}\``)
      .append();
    const appended = new Date();
    await spark.table<{ id: number }>({ delta: path }).delete(r => r.id === 0);
    await spark.read
      .delta<{ id: number }>(path)
      .where(r => r.id !== 2)
      .writeDelta(path)
      .overwrite();

    const ids = (version?: number) =>
      spark.read
        .delta<{ id: number }>(path, { version })
        .select(r => r.id)
        .toArray();
    expect(await ids()).to.have.members([1, 3]);
    expect(await ids(1)).to.have.members([0, 1, 2, 3]);
    const countAt = (timestamp: Date) => spark.read.delta(path, { timestamp }).count();
    expect([await countAt(appended), await countAt(new Date())]).to.deep.equal([4, 2]);
    expect((await rejection(ids(9), 'SPARK_ERROR')).message).to.include('version 9');
    expect((await rejection(countAt(new Date(0)), 'SPARK_ERROR')).message).to.include('earliest');
    expect(
      (await rejection(spark.read.parquet(path).count(), 'MALFORMED_FILE')).message,
    ).to.include('read.delta');
  });

  it('refuses to lay a Delta table over plain files, or to change a plain table', async () => {
    const [path, name] = [join(scratchFolder(), 'plain'), freshName()];
    await numbers(0, 2).writeParquet(path);
    await rejection(numbers(0, 1).writeDelta(path).overwrite(), 'TARGET_EXISTS');
    expect(await spark.read.parquet(path).count()).to.equal(2);
    await numbers(0, 2).writeTable(name);
    expect(
      (
        await rejection(
          spark.table(name).delete(() => true),
          'INVALID_QUERY',
        )
      ).message,
    ).to.include("format('delta')");
  });

  it('writes and reads Avro by name, and keeps the old files when an overwrite fails', async () => {
    const path = join(scratchFolder(), 'avro');
    await numbers(0, 3)
      .write('avro', { path, options: { recordName: 'Number' } })
      .compression('deflate');
    const failing = numbers(0, 3).select(r => ({ id: 'x'.repeat(r.id - 1).length }));
    await rejection(failing.write('avro', { path }).overwrite(), 'FUNCTION_FAILED');
    expect(await spark.read.format('avro', { path }).toArray()).to.deep.equal([
      { id: 0 },
      { id: 1 },
      { id: 2 },
    ]);
    expect(
      (await rejection(spark.read.format('nothing').count(), 'SPARK_ERROR')).message,
    ).to.include('`jars`');
  });
});
