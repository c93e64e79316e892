import { expect } from 'chai';
import { priceOrders, sampleOrders, startCatalogue } from '../../../examples/http-enrichment.js';
import { httpServer } from '../../support/http-server.js';
import { sharedSpark } from '../../support/shared-spark.js';

describe('examples/http-enrichment.ts', () => {
  it('prices each order, through a busy reply and an unknown product', async () => {
    await using catalogue = await startCatalogue();
    const orders = priceOrders(await sharedSpark(), sampleOrders, catalogue.url);
    expect(await orders.orderBy(order => order.id).toArray()).to.deep.equal([
      { id: 1, sku: 'lamp', quantity: 1, product: 'Storm lamp', totalCents: 2450 },
      { id: 2, sku: 'oil/5l', quantity: 3, product: 'Lamp oil, 5 litres', totalCents: 5697 },
      { id: 3, sku: 'lamp', quantity: 2, product: 'Storm lamp', totalCents: 4900 },
      { id: 4, sku: 'foghorn', quantity: 1, product: null, totalCents: null },
      { id: 5, sku: 'wick', quantity: 12, product: 'Cotton wick', totalCents: 900 },
    ]);
  });

  it('asks once for each product', async () => {
    await using service = await httpServer(() => ({ status: 404 }));
    await priceOrders(await sharedSpark(), sampleOrders, service.url).toArray();
    expect(service.received.map(({ path }) => path)).to.have.members(
      ['lamp', 'oil%2F5l', 'foghorn', 'wick'].map(sku => `/product?sku=${sku}`),
    );
  });

  it('fails when the service stays busy', async () => {
    await using service = await httpServer(() => ({ status: 503 }));
    const orders = priceOrders(await sharedSpark(), sampleOrders.slice(0, 1), service.url);
    expect(await orders.toArray().catch(String)).to.include('The catalogue answered 503 for lamp.');
  });
});
