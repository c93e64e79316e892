import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import type { Query, Row, Spark } from 'typespark';
import { rowTypesModule } from '../../../../codegen/row-types/row-types-module.js';
import { rowSources } from '../../../../runtime/cli/row-sources.js';
import { lintProject } from '../../../support/lint-project.js';
import { nodeProgram } from '../../../support/node-program.js';
import { rejection } from '../../../support/rejection.js';
import { savedFile, savedFolder } from '../../../support/saved-files.js';
import { callsDuring } from '../../../support/session-probes.js';
import { sharedSpark, target } from '../../../support/shared-spark.js';

const NOTHING = { tables: [], databases: [], paths: [], format: undefined, options: {} };

describe('typespark types', () => {
  let spark: Spark;
  let driver: Query<Row>['session']['driver'];
  before(async () => {
    spark = await sharedSpark();
    driver = spark.push([1]).session.driver;
  });
  const generate = async (subjects: Partial<Parameters<typeof rowSources>[1]>) =>
    rowTypesModule(await rowSources(driver, { ...NOTHING, ...subjects }), driver.naming);

  async function load(source: string) {
    const file = join(lintProject({ 'rows.ts': source }), 'rows.ts');
    return import(pathToFileURL(file).href);
  }

  it('describes a database, whose tables are then read in one statement', async () => {
    const folder = savedFolder({});
    await spark.sql`create database typespark_types`.toArray();
    try {
      await spark.sql`
        create view typespark_types.order_items (
          \`Unit Price\` comment 'In euros. */ @x', weight, parts, age
        ) as select 1.25 a, 2F b, array(named_struct('Part_No', 3S)) c, interval 1 day as d`.toArray();
      await spark.push([{ id: 1 }]).writeParquet(`${folder}/people`);
      const source = await generate({
        databases: ['typespark_types'],
        paths: [`Person=${folder}/people`],
      });
      expect(source).to.contain('  /** In euros. *\\/ \\@x */\n  unitPrice: Decimal;');
      expect(source).to.contain('export interface Person {');

      const query = spark.read.table('typespark_types.order_items', {
        schema: (await load(source)).OrderItems,
      });
      const calls = await callsDuring(query, async () => {
        expect(await query.toArray()).to.deep.equal([
          { unitPrice: 1.25, weight: 2, parts: [{ partNo: 3 }] },
        ]);
      });
      expect(calls).to.have.length(1);
    } finally {
      await spark.sql`drop database typespark_types cascade`.toArray();
    }
    await rejection(generate({ databases: ['typespark_types'] }), 'TABLE_NOT_FOUND');
  });

  it('takes nullability from Parquet files, and keeps the names of columns', async () => {
    const path = `${savedFolder({})}/orders`;
    await spark.sql`select id as \`Order ID\`, if(id = 0, 'a', null) as note from range(1)`.writeParquet(
      path,
    );
    const source = await generate({ paths: [path] });
    expect(source).to.contain('orderId: number;').and.contain('note: string | null;');

    const query = spark.read.parquet(path, { schema: (await load(source)).Orders });
    const copy = `${savedFolder({})}/copy`;
    expect(await callsDuring(query, async () => query.writeParquet(copy))).to.have.length(1);
    expect(await generate({ paths: [copy] })).to.contain(".column('Order ID')");
  });

  it('writes a module from the command line, and --check notices drift', async () => {
    const path = savedFile('zip codes.csv', 'zip,people\n00501,12\n');
    const out = `${savedFolder({})}/src/rows.ts`;
    const session = process.env.TEST_SESSION;
    const server = [
      /^http/.test(target) ? '--url' : '--master',
      target,
      ...(session ? ['--session', session] : []),
    ];
    const run = (...args: string[]) =>
      nodeProgram('runtime/cli/main.ts', ['types', path, '--out', out, ...server, ...args]).ended;

    expect(await run()).to.include({ code: 0, stdout: '' });
    const written = readFileSync(out, 'utf8');
    expect(written).to.contain('export interface ZipCodes {\n  zip: string | null;');

    writeFileSync(path, 'zip,people\n00501,many\n');
    const { code, stderr } = await run('--check');
    expect(code).to.equal(1);
    expect(stderr).to.contain('- people: number | null;').and.contain('+ people: string | null;');
    expect(readFileSync(out, 'utf8')).to.equal(written);
  });
});
