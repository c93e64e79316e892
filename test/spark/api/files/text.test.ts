import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import type { Spark } from 'typespark';
import { rejection } from '../../../support/rejection.js';
import { scratchFolder } from '../../../support/scratch.js';
import { sharedSpark } from '../../../support/shared-spark.js';

describe('Text files, and lists of paths', () => {
  let spark: Spark;
  before(async () => {
    spark = await sharedSpark();
  });
  const save = (name: string, content: string | Buffer): string => {
    const path = join(scratchFolder(), name);
    writeFileSync(path, content);
    return path;
  };

  it('gives every line, blank ones too, however the file was saved', async () => {
    const lines = ['café', '', ' "a", b ', 'end'];
    const paths = [
      save('unix.txt', `${lines.join('\n')}\n`),
      save('windows.txt', `\ufeff${lines.join('\r\n')}`),
      save('wide.txt', Buffer.from(`\ufeff${lines.join('\r\n')}\r\n`, 'utf16le')),
      save('western.txt', Buffer.from(lines.join('\n'), 'latin1')),
      save('packed.txt.gz', gzipSync(lines.join('\n'))),
    ];
    expect(await spark.read.text(paths[0]).toArray()).to.deep.equal(lines);
    const all = await spark.read.text([...paths, save('empty.txt', '')]).toArray();
    expect(all.toSorted()).to.deep.equal(paths.flatMap(() => lines).toSorted());
  });

  it('refuses bytes that are no text, and a list with a path that is missing', async () => {
    const damaged = save('damaged.txt', Buffer.concat([Buffer.from('é é é\n'), Buffer.of(0xff)]));
    expect(
      (await rejection(spark.read.text(damaged).toArray(), 'MALFORMED_FILE')).message,
    ).to.include('damaged.txt');
    await rejection(spark.read.text([damaged, `${damaged}.gone`]).count(), 'PATH_NOT_FOUND');
    await rejection(() => spark.read.csv([]), 'INVALID_ARGUMENT');
  });

  it('reads a list of CSV files and of Parquet folders', async () => {
    const csv = spark.read.csv<{ id: number }>([
      save('a.csv', 'id,name\n1,a\n'),
      save('b.csv', 'name,id\nb,2\n'),
    ]);
    const folders = [1, 2].map(() => join(scratchFolder(), 'rows'));
    for (const folder of folders) await csv.writeParquet(folder).compression('zstd');
    expect(readdirSync(folders[0]).join()).to.include('.zstd.parquet');
    expect(
      await spark.read
        .parquet<{ id: number }>(folders)
        .select(r => r.id)
        .toArray(),
    ).to.have.members([1, 1, 2, 2]);
  });

  it('writes lines that read back, and refuses those that would not', async () => {
    const path = join(scratchFolder(), 'lines');
    await spark.push(['a', '', 'b']).coalesce(1).writeText(path).compression('gzip');
    expect(readdirSync(path).join()).to.include('.txt.gz');
    await rejection(spark.push(['a\nb']).writeText(path).overwrite(), 'INVALID_ROW');
    await rejection(
      spark
        .push(['a'])
        .writeText(path)
        .bucketBy(2, line => line),
      'INVALID_ARGUMENT',
    );
    expect(await spark.read.text(path).toArray()).to.deep.equal(['a', '', 'b']);
  });
});
