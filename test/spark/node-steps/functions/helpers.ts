// The types, functions and constants that every generated program may import.

export interface Item {
  sku: string;
  price: number;
  qty?: number;
}

export interface Address {
  city: string;
  zip?: number;
}

/** A row. Its optional properties, and those of its items and addresses, may be missing values. */
export interface Order {
  id: number;
  rank: number;
  cost: number;
  qty: number;
  price: number;
  weight: number;
  max?: number;
  bonus?: number;
  refund?: number | null;
  name: string;
  kind: 'a' | 'b';
  email?: string;
  day: Date;
  at: Date;
  scores: number[];
  extra?: number[];
  items: Item[];
  address: Address;
  shipTo?: Address;
  stock: Map<string, number>;
}

export interface Fixes {
  qty?: number;
  weight?: number;
}

export const LIMITS: readonly number[] = [1, 3, 10];
export const RATES: ReadonlyMap<string, number> = new Map([['a', 0.5]]);
export const UNSET: { none: number | null; never?: number } = { none: null, never: undefined };

// Functions that change nothing.

export const double = (n: number) => n * 2;
export const digitsOf = (n: number) => n.toPrecision(3).length;
export const byValue = (a: number, b: number) => a - b;
export const same = <T>(value: T) => value;
export const either = <T>(first: boolean, a: T, b: T) => (first ? a : b);
export const newItem = (price: number): Item => ({ sku: 'z', price, qty: 1 });
export const scoresOf = (order: Order) => order.scores;
export const lineTotal = ({ price, qty = 1 }: Item) => price * qty;
export const orTen = (n: number | null = 10) => n ?? -1;
export const sizeOf = (size = 7, ...rest: number[]) => size + rest.length;
export const secondOf = ([, second = 4, ,]: (number | undefined)[]) => second;
export const forward = (...args: [n?: number]) => sizeOf(...args);
export const adding =
  (a = 1) =>
  (b = 2) =>
    a + b;
export const hasEmail = (order: Order) => order.email !== undefined;
export const slugOf = (text = 'none') => text.normalize().toLowerCase();

/** Null means no rounding. */
export function money(n: number, digits: number | null = 2): string {
  return digits === null ? String(n) : n.toFixed(Math.abs(digits) % 5);
}

export function total(...numbers: number[]): number {
  let sum = 0;
  for (const n of numbers) sum += n;
  return sum;
}

export class Basket {
  constructor(
    readonly numbers: number[],
    readonly limit?: number,
  ) {}

  add(n: number): number {
    return this.numbers.push(n);
  }

  get room(): number {
    return this.limit === undefined ? 99 : this.limit - this.numbers.length;
  }
}

// Functions that change their arguments.

export function halve(items: Item[]): number {
  let saved = 0;
  for (const item of items) {
    item.price /= 2;
    saved += item.price;
  }
  return saved;
}

export function parse(text: string, errors: number[] = []): number {
  const n = Number(text);
  if (!Number.isNaN(n)) return n;
  errors.push(text.length);
  return 0;
}

export function collect(order: Order, fixes: Fixes = {}): boolean {
  if (order.qty < 2) fixes.qty = 0;
  return order.qty < 2;
}

export function review(order: Order, { fixes, step = 1 }: { fixes: Fixes; step?: number }): number {
  return (fixes.weight = order.weight + step);
}

export function pushAll(n: number, ...lists: number[][]): number {
  lists.forEach(list => list.push(n));
  return lists.length;
}

/** The limit lets a loop over the items call this and still end. */
export function addItem(items: Item[], item: Item): number {
  return items.length < 5 ? items.push(item) : 0;
}

export function tidy(order: Order): Order {
  order.name = order.name.trim();
  delete order.bonus;
  return order;
}

export function nextDay(date: Date): Date {
  date.setUTCDate(date.getUTCDate() + 1);
  return date;
}
