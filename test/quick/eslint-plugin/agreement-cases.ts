/** A module of the user's that the lambdas below import from. */
export const LIBRARY = `
export const RATE = 1.2;
export const WORD = /^[a-z]+$/;
export enum Level { Low = 1, High = 100 }
export const limits = { floor: 5, nested: { ceiling: 50 }, names: ['a', 'b'] } as const;
export const withTax = (amount: number): number => amount * RATE;
export function band(amount: number): 'low' | 'high';
export function band(amount: number, limit: number): string;
export function band(amount: number, limit: number = Level.High): string {
  if (amount < limit) return 'low';
  return 'high';
}
export function digits(value: number): number {
  let count = 0;
  for (let rest = value; rest >= 1; rest /= 10) count++;
  return count;
}
export const isLong = (o: { id: number }) => digits(o.id) > 3;
export default function half<N extends number>(this: void, n: N, by?: number) {
  return (<number>n as number)! / (by ?? 2);
}
export let hits = 0, latest = 0;
export const seen = new Set<number>();
export function hit() { hits++; }
export function keep(id: number) { latest = id; }
export function remember(id: number) { seen.add(id); }
export class Money {
  static readonly cents = 100;
  static count = 0;
  static round(n: number) { return Math.round(n * this.cents) / Money.cents; }
  static show(n: number) { return n.toPrecision(2); }
  static tally() { Money.count++; }
}
export class Stats {
  total = 0;
  #rows = 0;
  last = '';
  add(n: number) { this.total += n; this.#rows++; }
  name(text: string) { this.last = text; }
  reset() { this.total = 0; }
  get isFull() { return this.total > 10; }
}
export class Doubled extends Stats {
  override add(n: number) { super.add(n * 2); }
  override name(text: string) { super.name(text + text); }
}`;

export const PRELUDE = `
import { createHash } from 'node:crypto';
import * as path from 'node:path';
import { addDays } from 'date-fns';
import { Decimal } from 'decimal.js';
import { memoize } from 'lodash-es';
import { Settings } from 'luxon';
import { z } from 'zod';
import { dates, expr, parseJson, perTask, t, udf, type Query } from 'typespark';
import half, { band, digits, Doubled, hit, isLong, keep, Level, limits, Money, RATE, remember, Stats, withTax, WORD } from './library.js';
import * as library from './library.js';

const floor = 10, start = new Date(0), ids = [1, 2, 3], mixed = [1, 'a'], names = new Set(['a']);
const rates = new Map([['a', 1.5]]), byName: Record<string, number> = { a: 1 };
const lookbehind = /(?<=a+)\\1b/y, built = new RegExp('^a', 'u'), before = "$\`", radix = 7;
const { nested: { ceiling } } = limits, { withTax: taxed } = library, frozen = Object.freeze({ n: 2 });
let moving = 3;
const fact = (n: number): number => (n < 2 ? 1 : n * fact(n - 1));
const above = (least: number) => (o: Order) => o.amount > least, isBig = above(5);
const twice = udf((n: number) => n * 2, t.double);
const utils = { neg: (n: number) => -n, pad(n: number) { return n.toPrecision(3); } };
const apply = (f: (n: number) => number, n: number) => f(n);
const limitOf = (from: typeof limits) => from.nested.ceiling;
function label({ id, category }: Order) { switch (category) { case 'a': return 'A' + id; default: return category; } }
function safe(text: string) { try { return JSON.parse(text) as string; } catch { return ''; } }
function checked(n: number) { if (n < 0) throw new Error('negative'); return n; }
const Event = t.object({ kind: t.string, n: t.int }), { isoWeek } = dates, years = [2020, 2021];
const sound = (text: string) => expr<string>\`soundex(\${text})\`;
async function slowly(n: number) { return n; }
class Known extends Set<number> {}
const known = new Known([1]), format = new Intl.NumberFormat('en');

let count = 0, big = 0n, text = '', flag = false, most = -Infinity, maybe: number | null = null;
const list: number[] = [], state = { n: 0, inner: { n: 0, name: '' } }, day = new Date();
const stats = new Stats(), doubled = new Doubled();
const cache = perTask(() => new Map<string, number>()), own = perTask(() => ({ n: 0, name: '' }));
const seven = perTask(() => 7), counted = perTask(() => ++count), tools = { cache };
const Note = z.string().min(2), schemas = { Note }, quickly = memoize(digits), fee = new Decimal(2);
const tokyo = perTask(() => { Settings.defaultZone = 'Asia/Tokyo'; return 9; });
function lengthOf(key: string) { if (!cache.value.has(key)) cache.value.set(key, key.length); return cache.value.get(key)!; }
const bump = (into: { n: number }) => { into.n++; }, clear = (into: { n: number }) => { into.n = 0; };`;

const lines = (block: string, wrap: (line: string) => string) =>
  block
    .trim()
    .split('\n')
    .map(line => wrap(line.trim()));

/** Nothing here says what each should give: the runtime is the judge. */
export const QUERIES = [
  ...lines(
    `o.amount > floor && o.id !== moving
    o.placedAt >= start
    ids.includes(o.id) || names.has(o.category)
    mixed.includes(o.id)
    known.has(o.id)
    o.note?.startsWith('a') ?? false
    o.tags.some(tag => tag.length > limits.floor)
    o.tags.every(tag => tag.normalize() === tag)
    WORD.test(o.category)
    lookbehind.test(o.category)
    built.test(o.category)
    /a\\b/i.test(o.category)
    o.amount > Level.High && o.id < ceiling
    o.category === process.argv[0]
    Note.safeParse(o.note).success
    schemas.Note.parse(o.category) === 'a'
    quickly(o.id) > 1
    fee.lt(o.amount)
    o.id > tokyo.value
    (Settings.defaultZone = o.category) === 'a'
    o.id > seven.value
    o.id > counted.value
    lengthOf(o.category) > 1
    tools.cache.value.set(o.category, 1).size > 1
    ++own.value.n > 1
    isBig(o)
    isLong(o)
    o.id > 1 && isLong(o) && o.amount > 1
    Math.random() < o.amount
    o.placedAt.getTime() < Date.now()
    o.category.localeCompare('m') < 0
    'note' in o
    stats.isFull || o.id > 1
    typeof o.note === 'string'
    o.note !== undefined && !Number.isNaN(o.amount) && o.amount < Infinity`,
    body => `where(o => ${body})`,
  ),
  ...lines(
    `o
    ({ ...o, taxed: o.amount * RATE * frozen.n })
    [o.id, o.category] as const
    \`\${o.id}: \${o.amount}\`
    String(o.id) + String(o.amount)
    (o.id % 7) + (o.amount % 7) + (o.id | 0) + (o.amount >> 1)
    o.id ** 2 + Math.max(o.id, o.amount)
    o.amount.toFixed(2)
    o.amount.toFixed(20)
    o.amount.toPrecision(2)
    o.tags.toSorted()
    o.tags.toSorted((a, b) => a.localeCompare(b))
    [...new Set(o.tags)]
    Object.keys(o)
    Object.entries({ a: o.id, b: o.amount })
    dates.format(o.placedAt, 'yyyy-MM', 'Europe/Paris')
    dates.format(o.placedAt, o.category)
    dates.daysBetween(start, dates.addMonths(o.placedAt, o.id))
    dates.parse(o.note, 'MM/dd/yyyy')?.getUTCDate()
    isoWeek(dates.startOf(o.placedAt, 'week'))
    digits(isoWeek(o.placedAt))
    parseJson(o.note, Event)?.kind
    parseJson(o.note, t.array(t.int))
    expr<number>\`crc32(\${o.category})\` + withTax(o.amount)
    withTax(expr<number>\`abs(\${o.amount})\`) > 1 ? 'a' : 'b'
    digits(expr<number>\`abs(\${o.amount})\`)
    sound(o.category).toLowerCase().length
    \`\${sound(o.category)}: \${o.id}\`
    [sound(o.category), o.category].includes('a')
    expr<string>\`soundex(\${o.category})\`.normalize()
    expr<boolean>\`\${o.id} > 1\` ? digits(o.id) : 0
    o.id.toString(2)
    parseInt(o.category, 10)
    parseInt(o.category, radix)
    o.category.replace('a', 'b').toUpperCase().padStart(5)
    o.category.replace('a', before)
    o.category.split(',').map(part => part.trim()).join('|')
    [...o.tags].sort()
    o.tags.reduce((sum, tag) => sum + tag.length, 0)
    o.tags.map(tag => digits(tag.length))
    o.tags.map(tag => tag.length).map(withTax)
    rates.get(o.category) ?? 1
    byName[o.category]
    (byName[o.category] ?? 0).toPrecision(1)
    limits.names[o.id]
    limitOf(limits) + o.id
    o.placedAt.getUTCFullYear() + o.placedAt.getHours()
    o.placedAt.toLocaleDateString()
    new Date(o.category)
    new Date(o.id)
    JSON.stringify(o.tags)
    format.format(o.amount)
    o.id > 1 ? o.category : o.amount
    withTax(o.amount)
    taxed(o.amount) + library.withTax(o.id)
    library.digits(o.id)
    band(o.amount)
    half(o.amount)
    label(o)
    digits(o.id)
    ({ a: withTax(o.amount), b: digits(o.id) })
    fact(o.id)
    twice(o.id)
    safe(o.category)
    checked(o.id)
    utils.neg(o.id)
    utils.pad(o.id)
    apply(withTax, o.id)
    apply(digits, o.id)
    Money.round(o.amount)
    Money.show(o.amount)
    new Stats().total + o.id
    addDays(o.placedAt, 1)
    path.basename(o.category)
    createHash('md5').update(o.category).digest('hex')
    { const net: number = o.amount / RATE; if (net > 1) return net; return 0; }
    { let n = 0; while (n < o.id) n += 2; return n; }
    { const parts = [o.id]; parts.push(1); return parts; }
    count++ + o.id
    { text = o.category; return 1; }
    list.push(o.id)
    { hit(); return o.id; }
    { remember(o.id); return o.id; }
    { bump(state); return o.id; }
    { Money.tally(); return o.id; }`,
    body => `select(o => ${body})`,
  ),
  ...lines(
    `where(isBig)
    where(isLong)
    select(label)
    select(function ({ id, amount }) { return id + amount; })
    select(o => o.id).select(String)
    select(o => o.category).select(path.normalize)
    select(o => o.id).select(twice)
    select(o => o.id).select(Math.abs)
    select(o => o.id).select(Math.clz32)
    selectMany(o => o.tags, (o, tag) => tag + o.id)
    selectMany(o => o.tags, (o, tag) => tag.normalize() + o.id)
    orderBy(o => band(o.amount)).thenBy(o => o.id)
    orderBy(o => o.id).thenByDescending(o => digits(o.id))
    distinctBy(o => o.category.normalize())
    groupBy(o => digits(o.id)).select(g => g.key)
    groupBy(o => o.category).select(g => ({ key: g.key, n: withTax(g.sum(o => half(o.id))) }))
    groupBy(o => o.category).select(g => g.average(o => o.amount).toPrecision(1))
    groupBy(o => o.category).select(g => g.where(isBig).sum(o => o.amount) + g.median(o => o.id))
    groupBy(o => o.category).select(g => g.where(isLong).sum(o => o.amount))
    groupBy(o => o.category).select(g => digits(g.where(isBig).count()))
    groupBy(o => o.category).select(g => [g.maxBy(o => o.amount).note, g.toArray(o => o.id, o => o.amount).join()])
    groupBy(o => o.category).select(g => g.minBy(o => digits(o.id)).note)
    groupBy(o => o.category).select(g => g.any(isBig) && g.all(isLong))
    groupBy(o => o.category).select(g => Object.fromEntries(years.map(y => [y, g.where(o => o.id === y).count()])))
    aggregate(g => [g.percentile(o => o.id, 0.9), g.stddev(o => o.id), g.correlation(o => o.id, o => half(o.id))])
    rollup(o => ({ category: o.category })).select(g => (g.isTotal.category ? 'all' : g.key.category))
    rollup(o => ({ width: digits(o.id) })).select(g => g.count())
    cube(o => ({ id: o.id, note: o.note })).select(g => ({ ...g.key, total: g.isTotal.id, n: fact(g.count()) }))
    withWindow(s => s.orderBy(o => o.id).rangeBetween(-5, 0), (o, w) => w.last(x => x.note, { skipNulls: true }))
    withWindow(s => s.orderBy(o => o.id), (o, w) => w.percentRank() + (w.first(x => digits(x.id)) ?? 0))
    joinOn(orders, (o, p) => o.id === p.id && withTax(o.amount) > p.amount, (o, p) => p?.id, 'left')
    joinOn(orders, (o, p) => o.id === p.id && isLong(p), (o, p) => p.id)
    asOfJoin(orders, { key: o => o.id, otherKey: p => p.id, time: o => half(o.id), otherTime: p => p.amount }, (o, p) => p?.id)
    asOfJoin(orders, { time: o => o.id, otherTime: p => digits(p.id) }, (o, p) => p?.id)
    asOfJoin(orders, { time: o => count++ + o.id, otherTime: p => p.id }, (o, p) => p?.id)
    sample(0.5).where(isLong)
    selectAsync(async o => (count += await slowly(o.id)), t.double)
    forEachAsync(async o => { const n = await slowly(o.id); count += n; })
    forEachAsync(async o => { count += await slowly(o.id); })
    forEachAsync(async o => { await slowly(o.id); keep(o.id); })
    groupBy(o => o.category).select(g => g.count(isBig))
    groupBy(o => o.category).select(g => g.count(isLong))
    groupBy(o => o.category).select(g => g.sum(o => (count += o.id)))
    aggregate(g => g.max(o => o.category.toLowerCase()))
    aggregate(g => g.max(o => safe(o.category)))
    withWindow(s => s.orderBy(o => o.id), (o, w) => o.amount - (w.lag(x => x.amount, floor) ?? 0))
    withWindow(s => s.orderBy(o => digits(o.id)), (o, w) => w.rank())
    withWindow(s => s.orderBy(o => o.id), (o, w) => fact(w.rank()))
    join(orders, o => o.id, p => p.customerId, (o, p) => withTax(p?.amount ?? o.amount), 'left')
    join(orders, o => o.id, p => p.customerId, (o, p) => digits(o.id + p.id))
    semiJoin(orders, o => o.id, p => digits(p.id))
    cases(isBig).selectCase(o => o.id, o => half(o.id)).allCases()
    cases(isBig).selectCase(o => o.id, o => fact(o.id)).allCases()`,
    call => call,
  ),
  ...lines(
    `count++;
    count += o.amount; count -= 1;
    count = count + o.id;
    count = o.id;
    count *= 2;
    count = o.id - count;
    big += BigInt(o.id);
    text += o.category;
    text = o.category;
    flag = true;
    flag ||= o.id > 1;
    flag = o.id > 1;
    flag = !flag;
    most = Math.max(most, o.amount);
    if (o.amount > most) most = o.amount;
    if (o.amount > most) { most = o.amount; text += o.category; }
    most = Math.max(most, o.amount); most++;
    if (count < 10) count++;
    list.push(count++);
    if (maybe === null || o.id > maybe) maybe = o.id;
    maybe = (maybe ?? 0) + o.id;
    list.push(o.id);
    byName[o.category] = o.id;
    if (!names.has(o.category)) { names.add(o.category); count++; }
    state.inner.n += o.id;
    state.inner.name = o.category;
    state.inner = { n: 1, name: '' };
    const { inner } = state; inner.n++;
    [count] = [o.id];
    Object.assign(state, { n: o.id });
    day.setTime(o.id);
    bump(state);
    clear(state);
    o.tags.forEach(() => { count++; });
    o.tags.forEach(tag => { text = tag; });
    let own = 0; own = o.id; o.amount = own;
    own.value.name = o.category;
    Object.assign(own.value, { n: o.id });
    clear(own.value);
    count += quickly(o.id);
    if (Note.safeParse(o.note).success) count++;
    count += lengthOf(o.category);
    o.amount = counted.value;
    hit();
    keep(o.id);
    library.keep(o.id);
    remember(o.id);
    Money.tally();
    Money.count = o.id;
    stats.add(o.amount);
    stats.name(o.category);
    stats.add(o.amount); stats.reset();
    if (!stats.isFull) stats.add(o.amount);
    if (!stats.isFull) count++;
    doubled.add(o.amount);
    doubled.name(o.category);
    new Stats().name(o.category);`,
    body => `forEach(o => { ${body} })`,
  ),
];
