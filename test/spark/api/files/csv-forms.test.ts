import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { t, type CsvOptions, type Spark } from 'typespark';
import { rejection } from '../../../support/rejection.js';
import {
  savedFile,
  savedFolder,
  utf16be,
  utf16le,
  windows1252,
} from '../../../support/saved-files.js';
import { sharedSpark } from '../../../support/shared-spark.js';

const Item = t.object({ itemId: t.long, name: t.string, price: t.double.nullable() });
const ITEMS = [
  { itemId: 1, name: 'Café €', price: 1234.5 },
  { itemId: 2, name: 'say "hi", ok', price: null },
];
const CLEAN = 'item_id,name,price\n1,Café €,1234.5\n2,"say ""hi"", ok",\n';
const TABS = 'item_id\tname\tprice\n1\tCafé €\t1234.5\n2\t"say ""hi"", ok"\t\n';

const FORMS: Record<string, string | Uint8Array> = {
  'a byte-order mark': `\ufeff${CLEAN}`,
  'UTF-16 with tabs, as Excel saves it': utf16le(`\ufeff${TABS.replaceAll('\n', '\r\n')}`),
  'big-endian UTF-16 without a mark': utf16be(CLEAN),
  'Windows-1252': windows1252(CLEAN),
  'pipes and old Mac line ends': TABS.replaceAll('\t', '|').replaceAll('\n', '\r'),
  'mixed line ends and none at the end': CLEAN.replace('1234.5\n', '1234.5\r\n').trimEnd(),
  'a sep= line, semicolons and a decimal comma':
    'sep=;\r\nitem_id;name;price\r\n1;Café €;1.234,5\r\n2;"say ""hi"", ok";\r\n',
  'a title and export details': `\ufeffItems, by number,\nExported:,2024-05-01,\n\n${CLEAN}`,
  'empty rows': `\n${CLEAN.replace('1234.5\n', '1234.5\n\n  \n,,\n')},,\n`,
  'headers in another case, order and spacing':
    'PRICE , Item ID, Name\n"1,234.5", 1, Café €\n, 2, "say ""hi"", ok"\n',
  'every field in quotes, and a delimiter after the last':
    '"item_id","name","price",""\n"1","Café €","1234.5",""\n"2","say ""hi"", ok","",""\n',
  'quotes escaped with a backslash': CLEAN.replaceAll('""', '\\"'),
};

describe('CSV as people save it', () => {
  let spark: Spark;
  before(async () => {
    spark = await sharedSpark();
  });
  const read = <T>(content: string | Uint8Array, options?: CsvOptions<T>) =>
    spark.read.csv(savedFile('items.csv', content), options).toArray();

  for (const [form, content] of Object.entries(FORMS)) {
    it(`reads ${form} without a schema`, async () => {
      expect(await read(content)).to.deep.equal(ITEMS);
    });
  }

  it('reads all those forms in one folder with a schema, matching each header by name', async () => {
    const files = Object.values(FORMS).map((content, index) => [`form=${index}/a.csv`, content]);
    const folder = savedFolder({
      ...Object.fromEntries(files),
      'form=99/a.csv.gz': gzipSync(CLEAN),
    });
    const schema = t.object({
      form: t.int,
      itemId: t.long,
      name: t.string,
      price: t.double.nullable(),
    });
    const rows = await spark.read.csv(folder, { schema }).toArray();
    const forms = [...files.keys(), 99];
    expect(rows).to.have.deep.members(forms.flatMap(form => ITEMS.map(row => ({ form, ...row }))));
  });

  it('keeps line breaks inside quotes, spaces, and the empty string apart from null', async () => {
    const content = '\ufeffid,note\r\n1,"a\r\nb\nc"\r\n\r\n2, x \r\n3,""\r\n4,\r\n5,\ufffd\r\n';
    const notes = (await read(content)).map(row => (row as { note: unknown }).note);
    expect(notes).to.deep.equal(['a\r\nb\nc', ' x ', '', null, '\ufffd']);
  });

  it('keeps a line break inside quotes far beyond the head', async () => {
    const path = savedFile('late.csv', `id,note\n${'1,plain\n'.repeat(30_000)}2,"a\n3,b"\n`);
    const schema = t.object({ id: t.int, note: t.string });
    const late = spark.read.csv(path, { schema }).where(row => row.id > 1);
    expect(await late.toArray()).to.deep.equal([{ id: 2, note: 'a\n3,b' }]);
  });

  it('reads the usual spellings of numbers, booleans and dates', async () => {
    const schema = t.object({
      count: t.int,
      price: t.decimalString(9, 2),
      paid: t.boolean,
      day: t.date,
      at: t.timestamp,
    });
    const rows = await read(
      [
        'count,price,paid,day,at',
        '1200,1234.5,true,2024-01-31,2024-01-31T14:05:00Z',
        '"1,200","1,234.50",TRUE,2024/1/31,2024-01-31 14:05',
        '1200.0,1\u00a0234.5,Yes,31 Jan 2024,2024-01-31T19:35:00.000+05:30',
        '1.2E+03, 1234.500 ,y,"January 31st, 2024",1/31/2024 2:05 PM',
        "+1200,1'234.5,1,31.01.2024,2024-01-31 09:05:00 -0500",
        '01200,1.2345e3,T,2024-01-31T00:00:00.000Z,31-Jan-2024 14:05:00 UTC',
      ].join('\n'),
      { schema },
    );
    const [day, at] = [new Date('2024-01-31'), new Date('2024-01-31T14:05Z')];
    expect(rows).to.deep.equal(
      Array(6).fill({ count: 1200, price: '1234.50', paid: true, day, at }),
    );
  });

  it('lets options replace each guess, and passes others on to Spark', async () => {
    const content = Buffer.from(
      "1::one\n1::two\n%note\n1::' \xcf::'::1,234::01/02/24::24011030\n2::  b::-::-::-\n",
      'latin1',
    );
    const rows = await read(content, {
      schema: t.object({
        id: t.int,
        name: t.string,
        weight: t.double.nullable(),
        day: t.date.nullable(),
        at: t.timestamp.nullable(),
      }),
      ...{ encoding: 'windows-1251', delimiter: '::', quote: "'", comment: '%', nullValue: '-' },
      ...{ header: false, skipLines: 2, decimalSeparator: ',', dateFormat: 'd/M/yy' },
      ...{ timestampFormat: 'yyMMHHmm', timeZone: 'Europe/Paris' },
      sparkOptions: { ignoreLeadingWhiteSpace: true },
    });
    const [day, at] = [new Date('2024-02-01'), new Date('2024-01-01T09:30Z')];
    expect(rows).to.deep.equal([
      { id: 1, name: ' П::', weight: 1.234, day, at },
      { id: 2, name: 'b', weight: null, day: null, at: null },
    ]);
  });

  it('names blank and repeated headers', async () => {
    expect(await read(',id,id,Id\na,b,c,d\n')).to.deep.equal([
      { column1: 'a', id: 'b', id2: 'c', id3: 'd' },
    ]);
  });

  it('reads an empty file and a lone header as no rows', async () => {
    const folder = savedFolder({ 'a.csv': '', 'b.csv': '\ufeff\n', 'c.csv': 'item_id,name,price' });
    expect(await spark.read.csv(folder).count()).to.equal(0);
    expect(await read('', { schema: Item })).to.deep.equal([]);
    expect((await rejection(read(''), 'MALFORMED_FILE')).message).to.contain('`schema`');
  });

  it('gives null for a nullable column that only some files have', async () => {
    const folder = savedFolder({ 'a.csv': CLEAN, 'b.csv': 'Name,Item ID\nc,3\n', 'c.txt': '?' });
    expect(
      await spark.read.csv(`${folder}/*.csv`, { schema: Item }).toArray(),
    ).to.have.deep.members([...ITEMS, { itemId: 3, name: 'c', price: null }]);
  });

  it('reads back what it writes', async () => {
    const schema = t.object({
      id: t.int.nullable(),
      text: t.string.nullable(),
      x: t.double.nullable(),
    });
    const texts = [
      ' a ',
      '',
      null,
      '"',
      '\\"',
      'a\\',
      'a,b\r\nc',
      'a\r',
      '#',
      '\ufffd',
      '😀',
      'null',
    ];
    const numbers = [NaN, -Infinity, 1e21, 1e-7, 1.234];
    const rows = [
      ...texts.map((text, id) => ({ id, x: numbers[id] ?? null, text })),
      { id: null, x: null, text: null },
    ];
    const path = `${savedFolder({})}/out`;
    await spark
      .push(rows, { schema })
      .select(({ id, x, text }) => ({ id, x, text }))
      .writeCsv(path)
      .withHeader();
    expect(await spark.read.csv(path, { schema }).toArray()).to.have.deep.members(rows);
  });
});
