import { randomUUID } from 'node:crypto';
import { expect } from 'chai';
import { t, type Infer, type Spark } from 'typespark';
import { deltaSpark } from '../../support/lakehouse.js';
import { freshName } from '../../support/own-livy.js';
import { rejection } from '../../support/rejection.js';

const Account = t.object({
  id: t.int,
  email: t.string.nullable(),
  credit: t.decimal(10, 2),
  homeTown: t.object({ name: t.string, zipCode: t.string.nullable() }).nullable(),
});
type Account = Infer<typeof Account>;

const account = (id: number, email: string | null, credit = 0): Account => ({
  id,
  email,
  credit,
  homeTown: id % 2 === 0 ? null : { name: `Town ${id}`, zipCode: null },
});
const START = [
  account(1, 'a@x', 1.25),
  account(2, null, 2),
  account(3, 'c@x', 3),
  account(4, 'd@x'),
];

/** It runs in Node, and throws for a missing address. */
const shout = (email: string | null): string => {
  if (email === null) throw new Error('no address');
  return email.normalize('NFKC').toUpperCase();
};

for (const format of ['delta', 'iceberg']) {
  describe(`Changing a table of ${format}`, () => {
    let spark: Spark;
    before(async () => {
      spark = await deltaSpark();
    });

    const push = (rows: Account[]) => spark.push(rows, { schema: Account });
    const create = async (rows = START) => {
      const name = `${format === 'iceberg' ? 'ice.db.' : ''}${freshName()}`;
      await push(rows).coalesce(1).writeTable(name).format(format);
      const table = spark.table<Account>(name);
      return { name, table, rows: () => table.orderBy(a => a.id).toArray() };
    };
    const history = (name: string) =>
      format === 'delta'
        ? spark
            .sql<{ version: number }>(`describe history ${name}`)
            .orderBy(h => h.version)
            .select(h => String(h.version))
            .toArray()
        : spark
            .sql<{ id: string }>(
              `select string(snapshot_id) id from ${name}.history order by made_current_at`,
            )
            .select(h => h.id)
            .toArray();

    it('upserts, updates and deletes, each as one version that can be read again', async () => {
      const { name, table, rows } = await create();
      const hostile = "o'brien ${spark.app.name} \\";
      await table.upsert(push([account(2, hostile, 9.99), account(5, 'e@x')]), a => a.id);
      const between = new Date();
      await table.update(
        a => a.email?.split('@').some(part => part.trim() === 'a'),
        a => ({ ...a, credit: a.credit * 2, email: null }),
      );
      await table.delete(a => a.homeTown?.name === 'Town 3');

      expect(await rows()).to.deep.equal([
        account(1, null, 2.5),
        account(2, hostile, 9.99),
        START[3],
        account(5, 'e@x'),
      ]);
      const versions = await history(name);
      expect(versions).to.have.length(4);
      const then = spark.read.table<Account>(name, { version: versions[0] });
      expect(await then.orderBy(a => a.id).toArray()).to.deep.equal(START);
      expect(await spark.read.table(name, { timestamp: between }).count()).to.equal(5);
    });

    for (const [place, change] of [
      ['SQL', (email: string | null) => email?.toUpperCase() ?? ''],
      ['Node', shout],
    ] as const) {
      it(`carries out the first clause of a merge that applies, with functions in ${place}`, async () => {
        const { table, rows } = await create([...START, START[0]]);
        const feed = spark.push([
          { key: 1, address: 'new@x', gone: false },
          { key: 2, address: null, gone: true },
          { key: 3, address: 'c@x', gone: false },
          { key: 6, address: 'f@x', gone: false },
          { key: 7, address: null, gone: true },
          { key: null, address: 'g@x', gone: false },
        ]);
        await table
          .merge(
            feed,
            a => a.id,
            f => f.key,
          )
          .insert(
            f => ({ id: f.key ?? 9, email: change(f.address), credit: 0, homeTown: null }),
            f => !f.gone,
          )
          .delete((_, f) => f.gone)
          .update(
            (a, f) => ({ email: change(f.address), ...(a.id > 1 && { credit: 7 }) }),
            (a, f) => change(a.email) !== change(f.address),
          )
          .update(a => ({ homeTown: { zipCode: String(a.id), name: 'Moved' } }))
          .do();
        expect(await rows()).to.deep.equal([
          account(1, 'NEW@X', 1.25),
          account(1, 'NEW@X', 1.25),
          { ...START[2], homeTown: { name: 'Moved', zipCode: '3' } },
          START[3],
          account(6, 'F@X'),
          { ...account(9, 'G@X'), homeTown: null },
        ]);
      });
    }

    it('updates and deletes by functions in Node, which see only the rows that JavaScript would give them', async () => {
      const { table, rows } = await create();
      await table.update(
        a => a.email !== null && shout(a.email) !== 'D@X',
        a => ({ email: `${shout(a.email)} ${randomUUID()}` }),
      );
      await table.delete(a => a.email !== null && shout(a.email).startsWith('C@X '));
      const [first, ...rest] = await rows();
      expect(first.email).to.match(/^A@X [\da-f-]{36}$/);
      expect(rest).to.deep.equal([START[1], START[3]]);
    });

    it('changes nothing when two source rows have one key, or a value does not fit', async () => {
      const { name, table, rows } = await create();
      const twice = (id: number) => push([account(id, 'x'), account(id, 'y'), account(8, 'z')]);
      const merge = table.merge(
        twice(1),
        a => a.id,
        a => a.id,
      );
      for (const change of [
        () => table.upsert(twice(7), a => a.id),
        () => merge.delete().do(),
        () =>
          merge
            .update(
              (_, s) => ({ email: shout(s.email) }),
              (_, s) => s.email === 'x',
            )
            .do(),
      ]) {
        expect((await rejection(change, 'MORE_THAN_ONE_ROW')).message).to.include('distinctBy');
      }
      await rejection(
        table.update(
          () => true,
          a => ({ id: a.id / 2 }),
        ),
        'INVALID_ROW',
      );
      const misspelt = table.update(
        () => true,
        () => ({ emial: 'x' }) as Partial<Account>,
      );
      expect((await rejection(misspelt, 'SCHEMA_MISMATCH')).message).to.include('`email`');
      await rejection(() => table.where(a => a.id === 1).delete(() => true), 'INVALID_ARGUMENT');
      await rejection(() => merge.delete().update(a => a), 'INVALID_ARGUMENT');
      expect((await rejection(() => merge.delete(), 'INVALID_ARGUMENT')).message).to.include(
        '.do()',
      );
      expect(await rows()).to.deep.equal(START);
      expect(await history(name)).to.have.length(1);
    });

    it('overwrites as a new version, with the same place, properties and partitions', async () => {
      const name = `${format === 'iceberg' ? 'ice.db.' : ''}${freshName()}`;
      const partitions = format === 'iceberg' ? 'bucket(2, id)' : 'id';
      await spark.execute(
        `create table ${name} using ${format} partitioned by (${partitions}) tblproperties ('team' = 'data') as select 1 id, 'a' note`,
      );
      const definition = async () => {
        const [{ createtabStmt }] = await (
          format === 'iceberg'
            ? spark.sql<{ createtabStmt: string }>(`show create table ${name}`)
            : spark
                .sql<{
                  format: string;
                  location: string;
                  partitionColumns: string[];
                  properties: Map<string, string>;
                }>(`describe detail ${name}`)
                .select(d => ({
                  createtabStmt: `USING ${d.format} ${d.location} ${d.partitionColumns.join()} ${d.properties.get('team')}`,
                }))
        ).toArray();
        return createtabStmt
          .slice(createtabStmt.indexOf('USING'))
          .replace(/'current-snapshot-id' = '\d+'/, '');
      };
      const before = await definition();
      expect(before).to.include(`USING ${format}`).and.include('data');

      const stored = () => spark.read.table<{ id: number; note: string }>(name);
      await stored()
        .select(r => ({ note: `${r.note}b`, id: r.id }))
        .writeTable(name)
        .overwrite();
      await stored()
        .select(r => ({ ...r, extra: true }))
        .writeTable(name)
        .overwrite();
      await rejection(stored().writeTable(name).format('parquet').overwrite(), 'SCHEMA_MISMATCH');

      expect(await stored().toArray()).to.deep.equal([{ id: 1, note: 'ab', extra: true }]);
      expect(await definition()).to.equal(before);
      const [first] = await history(name);
      expect(await spark.read.table(name, { version: first }).toArray()).to.deep.equal([
        { id: 1, note: 'a' },
      ]);
    });
  });
}
