import type { Query } from 'typespark';
import { both, during, revenue, suppliersOf } from './helpers.js';
import type { LineItem, Order, Part, Tables } from './tables.js';

/** Shipping modes and order priority. */
export function q12({ orders, lineitem }: Tables): Query<object> {
  const inYear = during('1994-01-01', '1995-01-01');
  const isUrgent = (o: Order): boolean => ['1-URGENT', '2-HIGH'].includes(o.oOrderpriority);
  return lineitem
    .where(l => ['MAIL', 'SHIP'].includes(l.lShipmode) && inYear(l.lReceiptdate))
    .where(l => l.lShipdate < l.lCommitdate && l.lCommitdate < l.lReceiptdate)
    .join(
      orders,
      l => l.lOrderkey,
      o => o.oOrderkey,
      both,
    )
    .groupBy(r => r.lShipmode)
    .select(g => ({ mode: g.key, high: g.count(isUrgent), low: g.count(r => !isUrgent(r)) }))
    .orderBy(r => r.mode);
}

/** Customer distribution. */
export function q13({ customer, orders }: Tables): Query<object> {
  const ordinary = orders.where(o => !/special.*requests/s.test(o.oComment));
  return customer
    .join(
      ordinary,
      c => c.cCustkey,
      o => o.oCustkey,
      (c, order) => ({ c, order }),
      'left',
    )
    .groupBy(r => r.c.cCustkey)
    .select(g => g.count(r => r.order !== null))
    .groupBy(count => count)
    .select(g => ({ orders: g.key, customers: g.count() }))
    .orderByDescending(r => [r.customers, r.orders]);
}

/** Promotion effect. */
export function q14({ lineitem, part }: Tables): Query<object> {
  const inMonth = during('1995-09-01', '1995-10-01');
  return lineitem
    .where(l => inMonth(l.lShipdate))
    .join(
      part,
      l => l.lPartkey,
      p => p.pPartkey,
      both,
    )
    .aggregate(g => ({
      percent: (100 * g.sum(r => (r.pType.startsWith('PROMO') ? revenue(r) : 0))) / g.sum(revenue),
    }));
}

/** Top supplier. */
export function q15({ lineitem, supplier }: Tables): Query<object> {
  const inQuarter = during('1996-01-01', '1996-04-01');
  return lineitem
    .where(l => inQuarter(l.lShipdate))
    .groupBy(l => l.lSuppkey)
    .select(g => ({ key: g.key, revenue: g.sum(revenue) }))
    .withWindow(
      s => s.orderByDescending(r => r.revenue),
      (r, w) => ({ ...r, place: w.rank() }),
    )
    .where(r => r.place === 1)
    .join(
      supplier,
      r => r.key,
      s => s.sSuppkey,
      (r, s) => ({
        supplier: r.key,
        name: s.sName,
        address: s.sAddress,
        phone: s.sPhone,
        revenue: r.revenue,
      }),
    )
    .orderBy(r => r.supplier);
}

/** Parts and their suppliers. */
export function q16({ part, partsupp, supplier }: Tables): Query<object> {
  const sizes = new Set([49, 14, 23, 45, 19, 3, 36, 9]);
  const parts = part.where(
    p => p.pBrand !== 'Brand#45' && !p.pType.startsWith('MEDIUM POLISHED') && sizes.has(p.pSize),
  );
  const criticised = supplier.where(s => /Customer.*Complaints/s.test(s.sComment));
  return partsupp
    .antiJoin(
      criticised,
      ps => ps.psSuppkey,
      s => s.sSuppkey,
    )
    .join(
      parts,
      ps => ps.psPartkey,
      p => p.pPartkey,
      both,
    )
    .groupBy(r => ({ brand: r.pBrand, type: r.pType, size: r.pSize }))
    .select(g => ({ ...g.key, suppliers: g.countDistinct(r => r.psSuppkey) }))
    .orderByDescending(r => r.suppliers)
    .thenBy(r => [r.brand, r.type, r.size]);
}

/** Revenue from small orders. */
export function q17({ lineitem, part }: Tables): Query<object> {
  const boxes = part.where(p => p.pBrand === 'Brand#23' && p.pContainer === 'MED BOX');
  return lineitem
    .semiJoin(
      boxes,
      l => l.lPartkey,
      p => p.pPartkey,
    )
    .withWindow(
      s => s.partitionBy(l => l.lPartkey),
      (l, w) => ({ ...l, isSmall: 5 * l.lQuantity * w.count() < w.sum(other => other.lQuantity) }),
    )
    .where(l => l.isSmall)
    .aggregate(g => ({ yearly: g.sum(l => l.lExtendedprice) / 7 }));
}

/** Large volume customers. */
export function q18({ customer, orders, lineitem }: Tables): Query<object> {
  return lineitem
    .groupBy(l => l.lOrderkey)
    .select(g => ({ order: g.key, quantity: g.sum(l => l.lQuantity) }))
    .where(r => r.quantity > 300)
    .join(
      orders,
      r => r.order,
      o => o.oOrderkey,
      both,
    )
    .join(
      customer,
      o => o.oCustkey,
      c => c.cCustkey,
      (o, c) => ({
        name: c.cName,
        customer: c.cCustkey,
        order: o.order,
        date: o.oOrderdate,
        price: o.oTotalprice,
        quantity: o.quantity,
      }),
    )
    .orderByDescending(r => r.price)
    .thenBy(r => r.date)
    .take(100);
}

/** Discounted revenue. */
export function q19({ lineitem, part }: Tables): Query<object> {
  const small = ['SM CASE', 'SM BOX', 'SM PACK', 'SM PKG'];
  const medium = ['MED BAG', 'MED BOX', 'MED PKG', 'MED PACK'];
  const large = ['LG CASE', 'LG BOX', 'LG PACK', 'LG PKG'];
  const fits = (
    r: LineItem & Part,
    containers: string[],
    fewest: number,
    largest: number,
  ): boolean =>
    containers.includes(r.pContainer) &&
    r.lQuantity >= fewest &&
    r.lQuantity <= fewest + 10 &&
    r.pSize >= 1 &&
    r.pSize <= largest;
  return lineitem
    .where(l => ['AIR', 'AIR REG'].includes(l.lShipmode) && l.lShipinstruct === 'DELIVER IN PERSON')
    .join(
      part,
      l => l.lPartkey,
      p => p.pPartkey,
      both,
    )
    .where(
      r =>
        (r.pBrand === 'Brand#12' && fits(r, small, 1, 5)) ||
        (r.pBrand === 'Brand#23' && fits(r, medium, 10, 10)) ||
        (r.pBrand === 'Brand#34' && fits(r, large, 20, 15)),
    )
    .aggregate(g => ({ revenue: g.sum(revenue) }));
}

/** Potential part promotion. */
export function q20(tables: Tables): Query<object> {
  const inYear = during('1994-01-01', '1995-01-01');
  const forest = tables.part.where(p => p.pName.startsWith('forest'));
  const shipped = tables.lineitem
    .where(l => inYear(l.lShipdate))
    .semiJoin(
      forest,
      l => l.lPartkey,
      p => p.pPartkey,
    )
    .groupBy(l => ({ part: l.lPartkey, supplier: l.lSuppkey }))
    .select(g => ({ ...g.key, quantity: g.sum(l => l.lQuantity) }));
  const overstocked = tables.partsupp
    .semiJoin(
      forest,
      ps => ps.psPartkey,
      p => p.pPartkey,
    )
    .join(
      shipped,
      ps => [ps.psPartkey, ps.psSuppkey],
      s => [s.part, s.supplier],
      both,
    )
    .where(r => r.psAvailqty > 0.5 * r.quantity);
  return suppliersOf(tables, 'CANADA')
    .semiJoin(
      overstocked,
      s => s.sSuppkey,
      r => r.supplier,
    )
    .select(s => ({ name: s.sName, address: s.sAddress }))
    .orderBy(r => r.name);
}

/** Suppliers who alone kept a shared order waiting. */
export function q21(tables: Tables): Query<object> {
  const isLate = (l: LineItem): boolean => l.lReceiptdate > l.lCommitdate;
  const lateSupplier = (l: LineItem): number | null => (isLate(l) ? l.lSuppkey : null);
  const finished = tables.orders.where(o => o.oOrderstatus === 'F');
  return tables.lineitem
    .groupBy(l => l.lOrderkey)
    .select(g => ({
      order: g.key,
      isShared: g.min(l => l.lSuppkey) !== g.max(l => l.lSuppkey),
      culprit: g.min(lateSupplier) === g.max(lateSupplier) ? g.min(lateSupplier) : null,
      lateItems: g.count(isLate),
    }))
    .where(r => r.isShared)
    .join(
      suppliersOf(tables, 'SAUDI ARABIA'),
      r => r.culprit,
      s => s.sSuppkey,
      both,
    )
    .semiJoin(
      finished,
      r => r.order,
      o => o.oOrderkey,
    )
    .groupBy(r => r.sName)
    .select(g => ({ name: g.key, waits: g.sum(r => r.lateItems) }))
    .orderByDescending(r => r.waits)
    .thenBy(r => r.name)
    .take(100);
}

/** Global sales opportunity. */
export function q22({ customer, orders }: Tables): Query<object> {
  const codes = ['13', '31', '23', '29', '30', '18', '17'];
  const candidates = customer
    .select(c => ({ key: c.cCustkey, code: c.cPhone.slice(0, 2), balance: c.cAcctbal }))
    .where(c => codes.includes(c.code) && c.balance > 0);
  const typical = candidates.aggregate(g => ({ mean: g.average(c => c.balance) }));
  return candidates
    .crossJoin(typical, both)
    .where(c => c.balance > (c.mean ?? 0))
    .antiJoin(
      orders,
      c => c.key,
      o => o.oCustkey,
    )
    .groupBy(c => c.code)
    .select(g => ({ code: g.key, customers: g.count(), balance: g.sum(c => c.balance) }))
    .orderBy(r => r.code);
}
