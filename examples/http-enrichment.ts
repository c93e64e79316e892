// Adds to each order what an HTTP service knows of its product. The executors make the calls. The
// service here listens on loopback, so with LIVY_URL the server has to be this machine.
//
//   npx tsx examples/http-enrichment.ts
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { Spark, SparkMaster, t, type Infer, type Query } from 'typespark';

export interface Order {
  id: number;
  sku: string;
  quantity: number;
}

/** Both are null where the service does not know the product. */
export interface PricedOrder extends Order {
  product: string | null;
  totalCents: number | null;
}

const Product = t.object({ sku: t.string, name: t.string, cents: t.int });
type Product = Infer<typeof Product>;

export const sampleOrders: Order[] = [
  { id: 1, sku: 'lamp', quantity: 1 },
  { id: 2, sku: 'oil/5l', quantity: 3 },
  { id: 3, sku: 'lamp', quantity: 2 },
  { id: 4, sku: 'foghorn', quantity: 1 },
  { id: 5, sku: 'wick', quantity: 12 },
];

const ATTEMPTS = 3;

/** Asks again while the service is busy. Any other failure fails the action. */
async function fetchProduct(service: string, sku: string): Promise<Product | null> {
  const url = `${service}/product?sku=${encodeURIComponent(sku)}`;
  for (let attempt = 1; ; attempt++) {
    const response = await fetch(url, { signal: AbortSignal.timeout(10_000) });
    if (response.ok) return (await response.json()) as Product;
    await response.body?.cancel();
    if (response.status === 404) return null;
    if (response.status !== 503 || attempt === ATTEMPTS) {
      throw new Error(`The catalogue answered ${response.status} for ${sku}.`);
    }
    await setTimeout(50 * 2 ** attempt);
  }
}

export function priceOrders(
  spark: Spark,
  allOrders: Iterable<Order>,
  service: string,
): Query<PricedOrder> {
  const orders = spark.push(allOrders);
  // One call for each product, however many orders have it. The limit is for each task.
  const products = orders
    .select(order => order.sku)
    .distinct()
    .selectAsync(sku => fetchProduct(service, sku), Product.nullable(), { concurrency: 16 })
    .where(product => product !== null);

  return orders.join(
    products,
    order => order.sku,
    product => product.sku,
    (order, product) => ({
      ...order,
      product: product?.name ?? null,
      totalCents: product ? product.cents * order.quantity : null,
    }),
    'left',
  );
}

/** Stands in for a real service. It is too busy for the first request that it gets. */
export async function startCatalogue(): Promise<AsyncDisposable & { url: string }> {
  const products: Product[] = [
    { sku: 'lamp', name: 'Storm lamp', cents: 2450 },
    { sku: 'oil/5l', name: 'Lamp oil, 5 litres', cents: 1899 },
    { sku: 'wick', name: 'Cotton wick', cents: 75 },
  ];
  let requests = 0;
  const server = createServer((request, response) => {
    const sku = new URLSearchParams(request.url?.split('?')[1]).get('sku');
    const product = products.find(each => each.sku === sku);
    if (++requests === 1) response.writeHead(503).end();
    else if (product) response.end(JSON.stringify(product));
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  return {
    url: `http://127.0.0.1:${port}`,
    [Symbol.asyncDispose]: () => server[Symbol.asyncDispose](),
  };
}

if (process.argv[1] === import.meta.filename) {
  await using catalogue = await startCatalogue();
  await using spark = await Spark.connect(process.env.LIVY_URL ?? SparkMaster.local(), 'Prices');
  await priceOrders(spark, sampleOrders, catalogue.url)
    .orderBy(order => order.id)
    .show();
}
