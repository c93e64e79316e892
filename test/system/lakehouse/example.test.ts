import { expect } from 'chai';
import type { Spark } from 'typespark';
import { createLake, load, sampleBatches, type Lake } from '../../../examples/lakehouse-load.js';
import { deltaSpark } from '../../support/lakehouse.js';
import { scratchFolder } from '../../support/scratch.js';

const day = (text: string) => new Date(`2025-${text}`);

const stay = (customerId: number, city: string, from: string, to?: string) => ({
  customerId,
  city,
  validFrom: day(from),
  validTo: to ? day(to) : null,
});

const STAYS = [
  stay(1, 'Leeds', '01-05', '02-03'),
  stay(1, 'Porto', '02-03', '02-20'),
  stay(1, 'Leeds', '02-20'),
  stay(2, 'Oslo', '01-07'),
  stay(3, 'Lyon', '01-20'),
  stay(4, 'Graz', '02-14'),
];

describe('examples/lakehouse-load.ts', () => {
  let spark: Spark;
  let folder: string;
  let lake: Lake;

  before(async () => {
    spark = await deltaSpark();
    folder = `file:${scratchFolder()}`;
    lake = await createLake(spark, folder);
    for (const batch of sampleBatches) await load(spark, lake, batch);
  });

  it('keeps the latest of each customer', async () => {
    expect(await lake.customers.toArray()).to.have.deep.members([
      { id: 1, email: 'ada@example.com', city: 'Leeds', changedAt: day('02-20') },
      { id: 2, email: 'bo@example.org', city: 'Oslo', changedAt: day('02-11') },
      { id: 3, email: 'cy@example.com', city: 'Lyon', changedAt: day('01-20') },
      { id: 4, email: 'di@example.com', city: 'Graz', changedAt: day('02-14') },
    ]);
  });

  it('keeps every move, in one version of the table for each batch', async () => {
    const stays = spark.read.delta(`${folder}/stays`, { version: sampleBatches.length });
    expect(await stays.toArray()).to.have.deep.members(STAYS);
  });

  it('adds no stay twice when a load is run again after its upsert was lost', async () => {
    const path = `${scratchFolder()}/customers`;
    await spark.read.delta(`${folder}/customers`, { version: 1 }).writeDelta(`file:${path}`);
    const behind: Lake = { ...lake, customers: spark.table({ delta: `file:${path}` }) };
    await load(spark, behind, sampleBatches[1]);
    expect(await lake.stays.toArray()).to.have.deep.members(STAYS);
  });
});
