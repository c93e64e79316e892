import { expect } from 'chai';
import { t } from 'typespark';
import { namings } from '../../../codegen/types/naming.js';
import { command } from '../../../runtime/cli/types.js';
import type { Driver } from '../../../runtime/session/driver.js';
import { fileSource } from '../../../runtime/api/files/file-source.js';
import { labelOf } from '../../../runtime/api/files/label-of.js';
import { readerOptions } from '../../../runtime/api/files/reader-options.js';
import { resolvePath } from '../../../runtime/session/resolve-path.js';
import { tableSource } from '../../../runtime/api/read/table-source.js';
import { rejection } from '../../support/rejection.js';
import { savedFile } from '../../support/saved-files.js';

/** It has no way to reach Spark, so whatever passes here makes no trip. */
const driver = { naming: namings.snake_case, workingDirectory: '/home/a b' } as Driver;

describe('file sources before any action', () => {
  it('starts a relative path at the working directory, if there is one', () => {
    const paths = ['x/../100%#.csv', '/data/x', 's3a://bucket/x', '10:30.csv'];
    expect(paths.map(path => resolvePath(driver, path))).to.deep.equal([
      'file:/home/a b/100%#.csv',
      '/data/x',
      's3a://bucket/x',
      'file:/home/a b/10:30.csv',
    ]);
    expect(resolvePath({ workingDirectory: undefined }, 'data/x')).to.equal('data/x');
  });

  it('refuses what is not a path', async () => {
    for (const path of ['', 'a\0b', '\ud800', undefined, ['a']]) {
      await rejection(() => resolvePath(driver, path as string), 'INVALID_ARGUMENT');
    }
  });

  it('resolves with a schema and no trip to Spark', async () => {
    const schema = t.object({ orderId: t.long, total: t.double.column('Total ($)') });
    for (const format of ['parquet', 'orc', 'csv', 'json'] as const) {
      const { fields } = await fileSource(driver, format, 'orders', { schema }).resolve({});
      expect(fields.map(field => field.name)).to.deep.equal(['order_id', 'Total ($)']);
    }
  });

  it("merges our options with Spark's, under any of their names", () => {
    const sparkOptions = { SEP: ';', Header: true, 'fs.s3a.Mixed': 1, basePath: 'x' };
    expect(
      readerOptions(driver, 'csv', { header: false, quote: undefined, sparkOptions }),
    ).to.deep.equal({
      delimiter: ';',
      header: 'false',
      'fs.s3a.Mixed': '1',
      basepath: 'file:/home/a b/x',
    });
  });

  it('refuses an option that would be ignored', async () => {
    const refused = [
      ['csv', { delimeter: ';' }, 'Did you mean `delimiter`'],
      ['csv', { sparkOptions: { mode: 'DROPMALFORMED' } }, 'skipBadRows'],
      ['csv', { skipLines: -1 }, 'whole number'],
      ['csv', { skipBadRows: 'yes' }, 'function'],
      ['json', { delimiter: ';' }, 'read.json has no option'],
      ['parquet', { skipBadRows: true }, 'read.parquet has no option'],
      ['orc', { schema: t.long }, 't.object'],
    ] as const;
    for (const [format, options, advice] of refused) {
      const make = () => fileSource(driver, format, 'a', options as object);
      expect((await rejection(make, 'INVALID_ARGUMENT')).message).to.contain(advice);
    }
  });

  it('refuses a misspelt option of a table', async () => {
    const make = () =>
      tableSource(driver, 'read.table', ['orders'], { shema: t.object({ id: t.long }) } as object);
    expect((await rejection(make, 'INVALID_ARGUMENT')).message).to.contain('no option `shema`');
  });

  it('labels files by the last name that says something', () => {
    const paths = [
      'data/orders.csv.gz',
      'orders/year=2024/*.csv',
      'orders/',
      's3a://key:secret@x/1',
    ];
    expect(paths.map(labelOf)).to.deep.equal(['orders', 'orders', 'orders', 'files']);
  });
});

describe('the arguments of typespark types', () => {
  it('are checked before anything starts', async () => {
    const ownCode = savedFile('mine.ts', 'export const mine = 1;');
    const misuses = [
      [[], 'Give a path'],
      [['a.csv', '--check'], '--out'],
      [['a.csv', '--out', ownCode], 'was not written by'],
      [['a', '--format', 'xml'], 'parquet, orc, csv, json'],
      [['a.csv', '--option', 'header'], 'NAME=VALUE'],
    ] as const;
    for (const [args, advice] of misuses) {
      expect(await command.run([...args]).catch(error => error.message)).to.contain(advice);
    }
  });
});
