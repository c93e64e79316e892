import { expect } from 'chai';
import { t, type Query } from 'typespark';
import { expectLikeNode, inSql } from '../../support/like-node.js';
import { usesNode } from '../../support/only-sql.js';
import { sharedSpark } from '../../support/shared-spark.js';

const schema = t.object({
  id: t.int,
  name: t.string,
  digits: t.int.nullable(),
  tags: t.array(t.string.nullable()),
  scores: t.map(t.string, t.int.nullable()),
  customer: t.object({ name: t.string.nullable() }).nullable(),
});

const rows = [
  {
    id: 0,
    name: 'a,b',
    digits: 1,
    tags: ['x'],
    scores: new Map([['a', 1]]),
    customer: { name: 'n' },
  },
  {
    id: 1,
    name: 'c',
    digits: null,
    tags: [null],
    scores: new Map([['a', null]]),
    customer: { name: null },
  },
  { id: 2, name: '', digits: null, tags: [], scores: new Map<string, null>(), customer: null },
];

type Row = (typeof rows)[number];

/** Which of the two a value passes for. */
const testsOf = (value: unknown): string =>
  (value === null ? 'null' : '') + (value === undefined ? 'undefined' : '');

const BOTH = 'nullundefined';

describe('null, undefined and a missing value', () => {
  let source: Query<Row>;
  before(async () => {
    source = (await sharedSpark()).push(rows, { schema }) as Query<Row>;
  });

  it('are told apart in one value, row by row', async () => {
    const results = await inSql(source, o => [
      testsOf(o.tags[0]),
      testsOf(o.scores.get('a')),
      testsOf(o.customer?.name),
      testsOf(o.id === 0 ? null : o.id === 1 ? o.digits : undefined),
      testsOf(o.id === 0 ? undefined : o.id === 1 ? null : o.customer),
    ]);
    expect(results).to.deep.equal([
      ['', '', '', 'null', 'undefined'],
      [BOTH, BOTH, BOTH, BOTH, 'null'],
      ['undefined', 'undefined', 'undefined', 'undefined', BOTH],
    ]);
  });

  it('leave a default to undefined and to a missing value', async () => {
    const places = (digits: number | null = 2): string => `${digits}`;
    const results = await inSql(source, o => [
      places(null),
      places(o.digits),
      places(o.id === 2 ? null : o.digits),
      'abc'.slice(0, (o.id === 2 ? null : o.digits) as number),
    ]);
    expect(results).to.deep.equal([
      ['null', '1', '1', 'a'],
      ['null', '2', '2', 'abc'],
      ['null', '2', 'null', ''],
    ]);
  });

  it('find a missing value in a list that holds either', async () => {
    const [nulls, unset] = [new Set<unknown>([null]), new Set<unknown>([undefined])];
    const results = await inSql(source, o => [nulls.has(o.tags[0]), unset.has(o.tags[0])]);
    expect(results).to.deep.equal([
      [false, false],
      [true, true],
      [false, true],
    ]);
  });

  it('print and convert as in JavaScript', () => {
    const rates: Record<string, number> = { c: 1.5 };
    return expectLikeNode(source, o => ({
      texts: [`${o.tags[0]}`, `${o.customer?.name}`, o.name.split(',')[1] + '!', typeof o.tags[0]],
      numbers: [Number(o.scores.get('a')), rates[o.name] * o.id],
      below: rates[o.name] < 2,
    }));
  });

  it('are all missing values to the next lambda', async () => {
    const returned = source.select(o => ({
      text: o.id === 0 ? null : undefined,
      list: [o.name[9]],
      object: o.id > 9 ? { id: o.id } : undefined,
    }));
    const results = await inSql(returned, o => [
      testsOf(o.text),
      testsOf(o.list[0]),
      testsOf(o.object),
    ]);
    expect(results).to.deep.equal(Array(3).fill([BOTH, BOTH, BOTH]));

    const keys = source
      .groupBy(o => (o.id > 9 ? { id: o.id } : undefined))
      .select(g => testsOf(g.key));
    expect(await keys.toArray()).to.deep.equal([BOTH]);
  });

  it('leave to Node what SQL cannot tell apart', async () => {
    const lambda = (o: Row) => ({
      texts: [null, undefined].map(value => `${o.id} ${value}`),
      sum: `${o.name[0] + o.name[1]}`,
      pieces: o.name.split(o.name[1]),
      spread: [0, 1].map(n => (n < o.id ? { n } : {})).map(maybe => ({ n: -1, ...maybe }).n),
    });
    const query = source.select(lambda);
    expect(await usesNode(query)).to.equal(true);
    expect(await query.toArray()).to.deep.equal(rows.map(lambda));
  });
});
