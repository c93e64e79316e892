import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import { Spark } from 'typespark';
import { startServer, type BuiltInServer } from '../../../runtime/local/server/start-server.js';
import { rejection } from '../../support/rejection.js';
import { scratchFolder } from '../../support/scratch.js';
import { startBucket, type Bucket } from './s3-bucket.js';

describe('an overwrite on S3, with rights on its prefix alone', () => {
  let bucket: Bucket;
  let server: BuiltInServer;
  let spark: Spark;

  const rowsOf = (...zips: string[]) => spark.push(zips.map((zip, id) => ({ id, zip })));
  const failing = () =>
    spark.sql<{ id: number; zip: string }>`
      select id, if(id = 3, raise_error('no luck'), '09') as zip from range(0, 4, 1, 4)`;
  const keys = async () => (await bucket.keys()).filter(key => key.startsWith(bucket.prefix));

  /** Checks that no old file was copied, and each new one once, by Spark's own commit. */
  async function expectOneCopy(write: () => PromiseLike<unknown>): Promise<void> {
    bucket.copied.length = 0;
    await write();
    const files = (await keys()).filter(key => key.includes('/part-'));
    const nameOf = (key: string) => key.slice(key.lastIndexOf('/'));
    expect(bucket.copied.map(nameOf)).to.have.members(files.map(nameOf));
  }

  before(async () => {
    bucket = await startBucket();
    server = await startServer({
      master: 'local[2]',
      env: { ...process.env, ...bucket.env },
      cwd: scratchFolder(),
    });
    spark = await Spark.connect(server.url, 'S3', bucket.options);
  });

  after(async () => {
    await spark?.close();
    await server?.close();
    await bucket?.close();
  });

  it('replaces files and partitions, and copies the data once', async () => {
    const path = 's3a://data/team/orders';
    bucket.prefix = 'team/orders';
    await rowsOf('01', '02')
      .writeParquet(path)
      .partitionBy(row => row.zip)
      .overwrite();
    await expectOneCopy(() =>
      rowsOf('02', '03')
        .writeParquet(path)
        .partitionBy(row => row.zip)
        .overwrite(),
    );
    expect(await spark.read.parquet(path).toArray()).to.have.deep.members([
      { id: 0, zip: '02' },
      { id: 1, zip: '03' },
    ]);
    expect((await keys()).filter(key => /zip=01|typespark/.test(key))).to.eql([]);

    await expectOneCopy(() =>
      spark
        .push([{ other: true }])
        .writeJson(path)
        .overwrite(),
    );
    for (const part of ['', '/*.json'])
      expect(await spark.read.json(path + part).toArray()).to.eql([{ other: true }]);
    expect((await keys()).filter(key => !/part-.*json$|_SUCCESS$/.test(key))).to.eql([]);
  });

  it('leaves the old files as they were when it fails after some tasks have finished', async () => {
    const path = 's3a://data/team/kept';
    bucket.prefix = 'team/kept';
    await rowsOf('01').writeParquet(path);
    const before = await keys();
    await rejection(failing().writeParquet(path).overwrite(), 'SPARK_ERROR');
    expect(await keys()).to.eql(before);
  });

  it('is not read while it is half done, and is mended by the next', async () => {
    const path = 's3a://data/team/cut-short';
    bucket.prefix = 'team/cut-short';
    await rowsOf('01')
      .writeParquet(path)
      .partitionBy(row => row.zip);
    await bucket.put('team/cut-short/_typespark_overwriting');
    await rejection(failing().writeParquet(path).overwrite(), 'SPARK_ERROR');
    for (const part of ['', '/zip=01', '/*/*.parquet']) {
      const { message } = await rejection(
        spark.read.parquet(path + part).count(),
        'MALFORMED_FILE',
      );
      expect(message).to.include('has not finished');
    }
    await rowsOf('02').writeParquet(path).overwrite();
    expect(await spark.read.parquet(path).toArray()).to.eql([{ id: 0, zip: '02' }]);
  });

  it('is not read through the whole while one partition is half done', async () => {
    const path = 's3a://data/team/days';
    bucket.prefix = 'team/days';
    for (const day of [1, 2]) await rowsOf('01').writeParquet(`${path}/day=${day}`);
    const overwrite = () => rowsOf('02').writeParquet(`${path}/day=1`).overwrite();
    // Another writer's file arrives during the commit.
    bucket.onCopy = () => bucket.put(`team/days/day=1/part-00000-${randomUUID()}-c000.parquet`);
    await rejection(overwrite(), 'UNSAFE_OVERWRITE').finally(() => (bucket.onCopy = undefined));
    for (const part of ['', '/day=1'])
      await rejection(spark.read.parquet(path + part).count(), 'MALFORMED_FILE');
    expect(await spark.read.parquet(`${path}/day=2`).count()).to.equal(1);

    await overwrite();
    expect(await spark.read.parquet(path).count()).to.equal(2);
    bucket.prefix = 'team/days/day=1';
    await overwrite();
    expect(await spark.read.parquet(`${path}/day=1`).toArray()).to.eql([{ id: 0, zip: '02' }]);
  });

  it('does not commit what the tasks of a killed write left behind', async () => {
    const path = 's3a://data/team/killed';
    bucket.prefix = 'team/killed';
    await rowsOf('01').writeJson(path);
    await bucket.put('team/killed/_temporary/0/task_1_0001_m_000000/part-00000-left.json');
    bucket.copied.length = 0;
    await rowsOf('02').writeJson(path).overwrite();
    expect([...(await keys()), ...bucket.copied].filter(key => key.includes('left'))).to.eql([]);
  });

  it('keeps the files of a write that finished while it was failing', async () => {
    const path = 's3a://data/team/raced';
    bucket.prefix = 'team/raced';
    await rowsOf('01').writeJson(path);
    await setTimeout(1100);
    bucket.onCopy = () =>
      Promise.all(
        ['part-00000-theirs.json', '_SUCCESS'].map(name => bucket.put(`team/raced/${name}`)),
      );
    await rejection(failing().writeJson(path).overwrite(), 'SPARK_ERROR').finally(
      () => (bucket.onCopy = undefined),
    );
    expect(await keys()).to.include.members([
      'team/raced/part-00000-theirs.json',
      'team/raced/_typespark_overwriting',
    ]);
  });

  it('replaces the rows of a table that keeps its columns', async () => {
    const overwrite = (rows: ReturnType<typeof rowsOf>) =>
      rows
        .writeTable('sales')
        .partitionBy(row => row.zip)
        .overwrite();
    bucket.prefix = '';
    await overwrite(rowsOf('01', '02'));
    bucket.prefix = 'warehouse/sales';
    await expectOneCopy(() => overwrite(rowsOf('02', '03')));
    await rejection(overwrite(failing()), 'SPARK_ERROR');
    expect(await spark.read.table('sales').toArray()).to.have.deep.members([
      { id: 0, zip: '02' },
      { id: 1, zip: '03' },
    ]);
    const partitions = await spark.sql<{ partition: string }>`show partitions sales`.toArray();
    expect(partitions.map(row => row.partition)).to.eql(['zip=02', 'zip=03']);

    await bucket.put('warehouse/sales/_typespark_overwriting');
    await rejection(spark.read.table('sales').count(), 'MALFORMED_FILE');
  });
});
