import { expect } from 'chai';
import { t, type SkippedRows, type Spark } from 'typespark';
import { savedFolder } from '../../../support/saved-files.js';
import { sharedSpark } from '../../../support/shared-spark.js';
import { asCsv } from '../../../support/text-formats.js';
import { wideTable } from '../../../support/wide-table.js';

const FILES = Array.from({ length: 120 }, (_, number) => number);
const Item = t.object({ itemId: t.int, name: t.string });

const folderOf = (content: (number: number) => string): string =>
  savedFolder(Object.fromEntries(FILES.map(n => [`part ${n} +%20.csv`, content(n)])));

describe('many CSV files', () => {
  let spark: Spark;
  before(async () => {
    spark = await sharedSpark();
  });

  it('are each read from below their own titles, in one scan', async () => {
    const folder = folderOf(n => `${'Export\n'.repeat(1 + (n % 3))}\nid,name\n${n},a\n${n},name\n`);
    const query = spark.read.csv(folder);
    expect(await query.toArray()).to.have.deep.members(
      FILES.flatMap(id => ['a', 'name'].map(name => ({ id, name }))),
    );
    expect((await query.explain()).match(/FileScan/g)).to.have.length(1);
  });

  it('lose titles only from the first block of each', async () => {
    const rows = `1,${'x'.repeat(97)}\n`.repeat(50_000);
    const content = `Export\n\nid,name\n${rows}`;
    const folder = savedFolder({ 'a.csv': content, 'b.csv': `Items\n${content}` });
    expect(await spark.read.csv(folder, { multiLine: false }).count()).to.equal(100_000);
  });

  it('are each matched by their own header, in one scan', async () => {
    const { schema, rows } = wideTable({ rows: FILES.length });
    const folder = folderOf(n => {
      const cells = Object.entries(rows[n]);
      return asCsv([Object.fromEntries([...cells.slice(n % 60), ...cells.slice(0, n % 60)])]);
    });
    const query = spark.read.csv(folder, { schema });
    expect(await query.toArray()).to.have.deep.members(rows);
    expect((await query.explain()).match(/FileScan/g)).to.have.length(1);
  });

  it('give null for a column that a file lacks, and infer its type from every row', async () => {
    const long = `id,b\n${'2,7\n'.repeat(40_000)}3,x\n`;
    const folder = savedFolder({ 'a.csv': 'a,id\n1.5,1\n', 'b.csv': long });
    expect(await spark.read.csv(folder).distinct().toArray()).to.have.deep.members([
      { a: 1.5, id: 1, b: null },
      { a: null, id: 2, b: '7' },
      { a: null, id: 3, b: 'x' },
    ]);
  });

  it('have their columns named in messages as each spells them', async () => {
    const folder = savedFolder({
      'a.csv': 'item_id,name\n1,a\nx,b\n2,c\n3,d,e\n',
      'b.csv': 'Name,Item ID\nf,4\ng,y\nh,5\ni,6,7\n',
    });
    const reports: SkippedRows[] = [];
    const query = spark.read.csv(folder, { schema: Item, skipBadRows: r => reports.push(r) });
    expect(await query.select(item => item.itemId).toArray()).to.have.members([1, 2, 4, 5]);
    const named = reports[0].examples.map(text => /(\w\.csv),.*?(`.*?`)/.exec(text)?.slice(1));
    expect(named).to.have.deep.members([
      ['a.csv', '`item_id`'],
      ['a.csv', '`name`'],
      ['b.csv', '`Item ID`'],
      ['b.csv', '`Item ID`'],
    ]);
  });
});
