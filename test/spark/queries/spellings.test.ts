import { deepStrictEqual } from 'node:assert';
import { expect } from 'chai';
import _ from 'lodash';
import { t, type Query, type Spark } from 'typespark';
import { sharedSpark } from '../../support/shared-spark.js';
import { withWarnings } from '../../support/warnings.js';

interface Unit {
  unitID: number;
  site: { post_code: string };
  parts: { SKU: string }[];
}

const ROW = { unitId: 7, site: { postCode: 'N1' }, parts: [{ sku: 'a' }] };

describe('a column that a lambda spells loosely', () => {
  let spark: Spark;
  let units: Query<Unit>;
  before(async () => {
    spark = await sharedSpark();
    units = spark.sql<Unit>`
      select 7 as UnitID, named_struct('post_code', 'N1') as site, array(named_struct('Sku', 'a')) as parts`;
  });

  const quietly = async <T>(work: () => Promise<T>) => (await withWarnings(work))[0];
  const valuesOf = (u: Unit) => [u.unitID, u.site.post_code, u.parts[0].SKU];
  const filtered = () =>
    units
      .where(({ unitID }) => unitID > 1)
      .where(u => u.site.post_code === 'N1' && u.parts.some(part => part.SKU === 'a'));

  it('is read under that spelling from rows that come back, at any depth', async () => {
    const rows = await quietly(async () => {
      const found = [
        await filtered().single(),
        await filtered()
          .select(u => ({ ...u }))
          .first(),
      ];
      for await (const row of filtered().pull()) found.push(row);
      return [
        ...found,
        ...(
          await filtered()
            .select(u => ({ u }))
            .toArray()
        ).map(({ u }) => u),
      ];
    });
    expect(rows.map(valuesOf)).to.deep.equal(Array(4).fill([7, 'N1', 'a']));
  });

  it('is found when a helper spells it, or a captured string', async () => {
    const column = 'Unit ID';
    const loose = units as unknown as Query<Record<string, number>>;
    const [byHelper, byString] = await quietly(
      async () =>
        [
          await units.single(u => valuesOf(u)[0] === 7),
          await loose.single(u => u[column] === 7),
        ] as const,
    );
    expect([byHelper.unitID, byString[column]]).to.deep.equal([7, 7]);
  });

  it('leaves the row equal to a plain one, and free to be given that property', async () => {
    const row = await quietly(() => filtered().single());
    deepStrictEqual(row, ROW);
    deepStrictEqual({ ...row }, ROW);
    expect(JSON.stringify(row)).to.equal(JSON.stringify(ROW));
    row.unitID = 8;
    deepStrictEqual(row, { ...ROW, unitID: 8 });
  });

  it('gives one warning with the right spelling, and none if the rows have what is read', async () => {
    const orders = spark.sql<{ ship_to: string }>`select 'DEBIT' as ship_to, 1 as debit`;
    const schema = t.object({ lotID: t.int });
    const settings = { Debit: 'x' };
    const [, warnings] = await withWarnings(async () => {
      await orders.select(o => ({ shipTo: o.ship_to, debit: settings.Debit })).toArray();
      await spark.push([{ lotID: 1 }], { schema }).single(lot => lot.lotID === 1);
      await orders.single(o => o.ship_to === 'DEBIT' && settings.Debit !== '');
      await orders.single(o => o.ship_to !== '');
    });
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.include('These rows have `shipTo` for `ship_to`. ');
  });

  it('is found in a struct that goes to Node whole', async () => {
    const found = units.select(u => [
      _.map(u.parts, 'SKU').join(),
      [u.site].map(site => _.identity(site).post_code).join(),
      JSON.stringify(_.identity(u.site)) + _.identity(u.site).post_code,
    ]);
    expect(await found.single()).to.deep.equal(['a', 'N1', '{"postCode":"N1"}N1']);
  });

  it('is found in a row that goes to Node whole, however it reaches the code that reads it', async () => {
    const readers = [(u: Unit) => u.unitID, (u: Unit) => u.site.post_code];
    const columns = ['UNIT_ID'];
    const found = units.select(u => ({
      read: readers.map(read => read(_.identity(u))).join(),
      picked: columns.map(column => _.get(u, column)).join(),
      json: JSON.stringify(_.identity(u)),
    }));
    expect(await found.single()).to.deep.equal({
      read: '7,N1',
      picked: '7',
      json: JSON.stringify(ROW),
    });

    let total = 0;
    await units
      .forEach(u => {
        total += _.sumBy([u], each => each.unitID);
      })
      .do();
    expect(total).to.equal(7);
  });
});
