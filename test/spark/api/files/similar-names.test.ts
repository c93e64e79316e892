import { join } from 'node:path';
import { expect } from 'chai';
import { t, type Spark } from 'typespark';
import { savedFolder } from '../../../support/saved-files.js';
import { scratchFolder } from '../../../support/scratch.js';
import { sharedSpark } from '../../../support/shared-spark.js';
import { asCsv, asJsonLines } from '../../../support/text-formats.js';

describe('columns of different files whose names are nearly alike', () => {
  let spark: Spark;
  before(async () => (spark = await sharedSpark()));

  const values = (rows: object[]) => rows.map(row => Object.values(row));

  it('stay apart if a symbol or a gap between digits differs, and are one otherwise', async () => {
    const folder = savedFolder({
      'a.csv': 'id,Q1_1,Price ($),Ship To\n1,5,2,a\n',
      'b.csv': 'ID,Q11,Price (€),ship_to\n2,9,3,b\n',
    });
    expect(values(await spark.read.csv(folder).toArray())).to.have.deep.members([
      [1, 5, 2, 'a', null, null],
      [2, null, null, 'b', 9, 3],
    ]);
  });

  it('stay apart if one file has both', async () => {
    const folder = savedFolder({ 'a.csv': 'id,a_b,ab\n1,5,50\n', 'b.csv': 'id,ab\n2,90\n' });
    expect(values(await spark.read.csv(folder).toArray())).to.have.deep.members([
      [1, 5, 50],
      [2, null, 90],
    ]);
  });

  it('do not stand in for the column that a schema names, in any format', async () => {
    const parts = [[{ id: 1, Q1_1: 5, Q11: 50 }], [{ id: 2, Q11: 90 }]];
    const parquet = join(scratchFolder(), 'rows');
    await spark.sql`select 1 id, 5 Q1_1, 50 Q11`.writeParquet(parquet);
    await spark.sql`select 2 id, 90 Q11`.writeParquet(parquet).append();
    const folders = {
      csv: savedFolder({ 'a.csv': asCsv(parts[0]), 'b.csv': asCsv(parts[1]) }),
      json: savedFolder({ 'a.json': asJsonLines(parts[0]), 'b.json': asJsonLines(parts[1]) }),
      parquet,
    };
    const schema = t.object({ id: t.int, answer: t.int.nullable().column('Q1_1') });
    for (const [format, folder] of Object.entries(folders)) {
      expect(await spark.read[format](folder, { schema }).toArray(), format).to.have.deep.members([
        { id: 1, answer: 5 },
        { id: 2, answer: null },
      ]);
    }
  });
});
