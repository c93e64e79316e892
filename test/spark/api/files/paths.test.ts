import { mkdirSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import fc from 'fast-check';
import { t, type Spark } from 'typespark';
import { rejection } from '../../../support/rejection.js';
import { savedFile, savedFolder } from '../../../support/saved-files.js';
import { sharedSpark, target } from '../../../support/shared-spark.js';

const schema = t.object({ id: t.string });

describe('paths', () => {
  let spark: Spark;
  before(async () => {
    spark = await sharedSpark();
  });
  const ids = (path: string) =>
    spark.read
      .csv(path, { schema })
      .select(row => row.id)
      .toArray();

  it('takes any text for a name', async () => {
    const pieces = [...' \'"`\\%#?*[]{},+;=&é한😀\n', '${spark.master}', '%20', '%zz'];
    const names = fc
      .array(fc.constantFrom(...pieces), { minLength: 4 })
      .map(name => `a${name.join('')}`);
    const everything = `a${pieces.join('')}`;
    await fc.assert(
      fc.asyncProperty(names, async name => {
        const path = savedFile(`${name}/${name}.csv`, 'id\nfound\n');
        expect(await ids(path)).to.deep.equal(['found']);
      }),
      { numRuns: 5, examples: [[everything]], endOnFailure: true },
    );
  });

  it('prefers a name that exists to the glob that it spells', async () => {
    const folder = savedFolder({
      '[x]/a[1].csv': 'id\nliteral',
      '[x]/a1.csv': 'id\nglob',
      'x/a1.csv': 'id\nother',
    });
    expect(await ids(`${folder}/[x]/a[1].csv`)).to.deep.equal(['literal']);
    expect(await ids(`${folder}/[x]/a[0-9].csv`)).to.deep.equal(['glob']);
  });

  it('reads each of several files once, though their paths look like globs', async () => {
    const odd = 'a [1]{x,y}*?\\%#é';
    const folder = savedFolder({
      [`${odd}/1.csv`]: 'id,n\na,1',
      [`${odd}/${odd}.csv`]: 'id,n\nb,1',
      // Another delimiter takes another scan, for which the files are named one by one.
      [`${odd}/3.csv`]: 'id;n\nc;1',
    });
    expect(await ids(`${folder}/${odd}`)).to.have.members(['a', 'b', 'c']);
    expect(await ids(`${folder}/${odd}/*.csv`)).to.have.members(['a', 'b', 'c']);

    for (const n of [1, 2]) await spark.push([{ n }]).writeParquet(`${folder}/run[1]/part${n}`);
    const parts = spark.read.parquet(`${folder}/run[1]/part*`);
    expect(await parts.toArray()).to.have.deep.members([{ n: 1 }, { n: 2 }]);
  });

  it("takes Node's file URLs", async () => {
    expect(await ids(pathToFileURL(savedFile('a b.csv', 'id\nurl')).href)).to.deep.equal(['url']);
  });

  it('reports what is missing or out of sight, for every format', async () => {
    const folder = savedFolder({ 'sub/a.csv': 'id\na', '_a.csv': 'id\na' });
    for (const format of ['parquet', 'orc', 'csv', 'json'] as const) {
      for (const name of ['missing', '*.missing', 'missing[']) {
        const { message } = await rejection(
          spark.read[format](`${folder}/${name}`).count(),
          'PATH_NOT_FOUND',
        );
        expect(message).to.contain(`${folder}/${name}`);
      }
    }
    const relative = await rejection(ids('no such folder/a.csv'), 'PATH_NOT_FOUND');
    expect(relative.message.includes('a relative path')).to.equal(target.startsWith('http'));
    expect((await rejection(ids(folder), 'PATH_NOT_FOUND')).message).to.contain(
      'recursiveFileLookup',
    );
    expect((await rejection(ids(`${folder}/_a.csv`), 'INVALID_ARGUMENT')).message).to.contain(
      'Rename',
    );
  });

  it('refuses a file beside partitions, which Spark would leave out', async () => {
    const folder = savedFolder({ 'key=a/a.csv': 'id\na', 'b.csv': 'id\nb' });
    expect((await rejection(ids(folder), 'MALFORMED_FILE')).message).to.contain('b.csv');
    const all = spark.read.csv(folder, { schema, recursiveFileLookup: true });
    expect(await all.toArray()).to.have.deep.members([{ id: 'a' }, { id: 'b' }]);
  });

  it('neither rounds nor cuts short the value in the name of a partition', async () => {
    const folder = savedFolder({ 'rate=1.55/at=2024-01-31 12%3A30%3A00/a.csv': 'id\na' });
    const read = shape =>
      spark.read.csv(folder, { schema: t.object({ id: t.string, ...shape }) }).toArray();
    await rejection(read({ rate: t.decimal(3, 1) }), 'SCHEMA_MISMATCH');
    await rejection(read({ at: t.date }), 'SCHEMA_MISMATCH');
    expect(await read({ rate: t.decimal(4, 3) })).to.deep.equal([{ id: 'a', rate: 1.55 }]);
  });

  it('forgets a failure, and sees files that are added later', async () => {
    const folder = `${savedFolder({})}/later`;
    const query = spark.read.csv(folder);
    await rejection(query.count(), 'PATH_NOT_FOUND');
    mkdirSync(folder);
    writeFileSync(`${folder}/a.csv`, 'id,name\n1,a\n');
    await rejection(query.count({ signal: AbortSignal.abort() }), 'ABORTED');
    expect(await query.count()).to.equal(1);
    writeFileSync(`${folder}/b.csv`, 'Name;ID\nb;2\n');
    expect(await query.toArray()).to.have.deep.members([
      { id: 1, name: 'a' },
      { id: 2, name: 'b' },
    ]);
  });

  it('names `basePath` for a glob over partitions that have others inside', async () => {
    const folder = savedFolder({ 'y=1/m=1/a.csv': 'id\n1\n', 'y=2/m=1/a.csv': 'id\n2\n' });
    const { message } = await rejection(spark.read.csv(`${folder}/y=*`).toArray(), 'SPARK_ERROR');
    expect(message).to.include('`basePath`');
    expect(await spark.read.csv(`${folder}/y=*`, { basePath: folder }).count()).to.equal(2);
  });
});
