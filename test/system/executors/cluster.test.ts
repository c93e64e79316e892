import { existsSync, readdirSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { addDays } from 'date-fns';
import _ from 'lodash';
import { Spark, t, udf, type ConnectOptions, type Query } from 'typespark';
import { pythonString } from '../../../codegen/sql/escape.js';
import { startCluster, type Cluster } from '../../support/cluster.js';
import { python } from '../../support/own-livy.js';
import { packedProject } from '../../support/packed-project.js';
import { rejection } from '../../support/rejection.js';
import { scratchFolder } from '../../support/scratch.js';

const NAME = 'functions';
const COUNT = 24_000;

describe('functions on a standalone cluster with HDFS', () => {
  let cluster: Cluster;
  let spark: Spark;
  let rows: Query<{ id: number }>;

  const attach = (options: ConnectOptions = {}) =>
    Spark.connect(cluster.url, NAME, { reuse: true, ...options });
  const inSession = (code: string) => python(NAME, code, undefined, cluster.url);

  before(async () => {
    cluster = await startCluster();
    spark = await attach();
    rows = spark.sql`select id from range(0, ${COUNT}, 1, 2)`;
  });

  after(async () => {
    await spark?.close();
    await cluster?.close();
  });

  it('run on both executors from a bundle on HDFS, and print to their logs', async () => {
    const label = (id: number) => {
      console.log(`logged ${id}`);
      writeSync(1, `raw ${id}\n`);
      // A standalone executor has a folder of its own, in which its log is.
      return { folder: process.cwd(), text: _.startCase(`row${id}`), day: addDays(0, id) };
    };
    const labels = await rows
      .where(row => row.id % (COUNT / 2) === 0)
      .select(row => ({ id: row.id, label: label(row.id) }))
      .orderBy(row => row.id)
      .toArray();

    expect(labels.map(row => row.label.text)).to.deep.equal(['Row 0', `Row ${COUNT / 2}`]);
    expect(labels[0].label.folder).not.to.equal(labels[1].label.folder);
    for (const { id, label } of labels) {
      expect(label.day).to.deep.equal(addDays(0, id));
      const log = readFileSync(join(label.folder, 'stderr'), 'utf8');
      expect(log).to.include(`logged ${id}\nraw ${id}\n`);
    }
    expect(await inSession('print(sc.listFiles)')).to.match(/hdfs:[^']*typespark-\w+\.mjs/);
  });

  it('give exact forEach totals when a task fails on its first attempt', async () => {
    await using weights = await spark.broadcast([1, 2]);
    const marker = join(scratchFolder(), 'failed');
    let total = 0;
    let count = 0;
    await rows
      .forEach(row => {
        total += row.id * weights.value[row.id % 2];
        count++;
        if (row.id === COUNT - 1 && !existsSync(marker)) {
          writeFileSync(marker, '');
          throw new Error('the first attempt fails');
        }
      })
      .do();

    expect(existsSync(marker)).to.equal(true);
    expect({ total, count }).to.deep.equal({
      total: _.sum(_.range(COUNT).map(id => id * (1 + (id % 2)))),
      count: COUNT,
    });
  });

  it('run from bundles that the user put on HDFS, with nothing uploaded', async () => {
    const saveBundlesTo = scratchFolder();
    const bundlePath = `${cluster.hdfs}/my bundles`;
    await using manual = await attach({ autoDistribute: false, bundlePath, saveBundlesTo });
    const shout = udf((text: string) => `${text}!`, t.string);
    const query = manual.sql<{ text: string }>`select 'hi' as text`.select(row => shout(row.text));

    const { message } = await rejection(query.toArray(), 'BUNDLE_NOT_FOUND');
    const [bundle] = readdirSync(saveBundlesTo);
    expect(message).to.include(`${bundlePath}/${bundle}`);
    expect(await inSession('print(sc.listFiles)')).not.to.include(bundle);

    await inSession(
      'Path = sc._jvm.org.apache.hadoop.fs.Path\n' +
        `target = Path(${pythonString(`${bundlePath}/${bundle}`)})\n` +
        `source = Path(${pythonString(`file:${saveBundlesTo}/${bundle}`)})\n` +
        'target.getFileSystem(sc._jsc.hadoopConfiguration()).copyFromLocalFile(source, target)',
    );
    expect(await query.toArray()).to.deep.equal(['hi!']);
  });

  it('run in a batch job, with a broadcast that the session has since destroyed', async () => {
    const words = await spark.broadcast(['even one', 'odd one']);
    const path = `${cluster.hdfs}/batch-output`;
    const named = rows
      .where(row => row.id < 2)
      .select(row => ({ word: _.camelCase(words.value[row.id]) }));
    const job = await spark.submit([named.writeParquet(path).defer()]);
    await words.destroy();
    await job.wait();
    expect(await spark.read.parquet(path).toArray()).to.have.deep.members([
      { word: 'evenOne' },
      { word: 'oddOne' },
    ]);
  });

  it('run from the packed package, under plain Node', async () => {
    const project = await packedProject();
    project.write({
      'functions.js': `
        import { Spark } from 'typespark';
        function hex(id) {
          if (id > 255) throw new Error('too large');
          return Buffer.of(id).toString('hex');
        }
        const spark = await Spark.connect(process.env.LIVY_URL, '${NAME}', { reuse: true });
        const hexOf = id => spark.push([id]).select(x => hex(x)).single();
        console.log(await hexOf(171), await hexOf(256).catch(error => error.message));
        await spark.close();`,
    });
    const { stdout, stderr } = await project.run('node', ['functions.js'], {
      LIVY_URL: cluster.url,
    });
    expect(stdout, stderr).to.match(/^ab FUNCTION_FAILED: .*too large\n.*functions\.js:4\n/);
  });
});
