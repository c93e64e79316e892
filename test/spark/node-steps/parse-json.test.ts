import { expect } from 'chai';
import { parseJson, t, type Query, type Spark } from 'typespark';
import { callsDuring } from '../../support/session-probes.js';
import { sharedSpark } from '../../support/shared-spark.js';

const Event = t.object({
  userId: t.bigint,
  day: t.date,
  price: t.decimalString(10, 2).nullable(),
  page: t.object({ path: t.string, depth: t.int.nullable() }).nullable(),
  tags: t.map(t.string, t.array(t.int)).nullable(),
});

const LINES = [
  '{"user_id":9007199254740993,"day":"2024-02-29","price":1.5,"tags":{"a":[1]},"other":true}',
  '{"userId":2,"day":"1582-10-10","page":{"path":"/","depth":3,"other":[]}}',
  '{"userId":3,"day":"2023-02-29"}',
  '{"userId":',
  '',
];

describe('`parseJson` in a lambda', () => {
  let spark: Spark;
  let lines: Query<string>;
  before(async () => {
    spark = await sharedSpark();
    lines = spark.push(LINES);
  });

  it('gives what it gives here, with null for a line that does not fit', async () => {
    const events = LINES.map(line => parseJson(line, Event));
    expect(events.map(event => event?.userId)).to.deep.equal([2n ** 53n + 1n, 2n, ...Array(3)]);
    const query = lines.select(line => parseJson(line, Event));
    expect(await query.toArray()).to.deep.equal(events);
    const paths = query.where(event => event !== null).select(event => event.page?.path ?? '');
    expect(await paths.toArray()).to.deep.equal(['', '/']);
  });

  it('has the types of a captured schema, with no sample', async () => {
    const query = lines.select(line => ({
      ...parseJson(line, Event),
      depth: parseJson(line, Event)?.page?.depth,
    }));
    const calls = await callsDuring(query, async () => {
      expect((await query.schema()).map(({ column, type }) => `${column} ${type}`)).to.deep.equal([
        'user_id BIGINT',
        'day DATE',
        'price DECIMAL(10, 2)',
        'page STRUCT<`path`: STRING, `depth`: INT>',
        'tags MAP<STRING, ARRAY<INT>>',
        'depth INT',
      ]);
    });
    expect(calls.map(({ operation }) => operation).join()).not.to.match(/sample/i);
    expect(await query.select(r => r.depth).toArray()).to.deep.equal([null, 3, null, null, null]);
  });

  it('takes a schema that is written in place, and works inside other code', async () => {
    const lambda = (line: string) => {
      const event = parseJson(line, Event);
      const own = parseJson(line, t.object({ userId: t.int }));
      return { own, year: event?.day.getUTCFullYear() ?? 0 };
    };
    expect(await lines.select(lambda).toArray()).to.deep.equal([
      { own: null, year: 2024 },
      { own: { userId: 2 }, year: 1582 },
      { own: { userId: 3 }, year: 0 },
      { own: null, year: 0 },
      { own: null, year: 0 },
    ]);
  });
});
