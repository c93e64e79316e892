// What the manual says of groups and windows, as plain code on arrays.
import { compare, groupsOf, rowsOf, same, ties, type Rows, type Selector } from './arrays.js';

/** The arguments of `rowsBetween` or `rangeBetween`. */
export interface Frame {
  unit: 'rows' | 'range';
  from: number;
  to: number;
}

const total = (numbers: number[]): number => numbers.reduce((sum, n) => sum + n, 0);

/** The sum of the products of two lists' distances from their means. */
function comoment(xs: number[], ys: number[]): number {
  const [meanX, meanY] = [total(xs) / xs.length, total(ys) / ys.length];
  return total(xs.map((x, i) => (x - meanX) * (ys[i] - meanY)));
}

function percentile(numbers: number[], fraction: number): number | null {
  if (numbers.length === 0) return null;
  if (numbers.some(Number.isNaN)) return NaN;
  const [sorted, at] = [numbers.toSorted(compare), (numbers.length - 1) * fraction];
  const [below, above] = [sorted[Math.floor(at)], sorted[Math.ceil(at)]];
  return below + (above - below) * (at % 1);
}

/** The `g` of a group, whose rows are in the order of the query. */
export function aggregatesOf(rows: unknown[]) {
  const values = (f: Selector) => rows.map(f).filter(value => value != null) as number[];
  const sum = (f: Selector) => total(values(f));
  const variance = (f: Selector) =>
    values(f).length > 1 ? comoment(values(f), values(f)) / (values(f).length - 1) : null;
  const firstBy = (key: Selector, direction: number) =>
    rows.filter(row => key(row) != null).sort((a, b) => compare(key(a), key(b)) * direction)[0];
  return {
    count: (f: Selector = () => true) => rows.filter(f).length,
    countDistinct: (f: Selector) => groupsOf(rows, f).length,
    sum,
    average: (f: Selector) => (values(f).length > 0 ? sum(f) / values(f).length : null),
    min: (f: Selector) => (values(f).some(Number.isNaN) ? NaN : values(f).sort(compare)[0]) ?? null,
    max: (f: Selector) => values(f).sort(compare).at(-1) ?? null,
    where: (f: Selector) => aggregatesOf(rows.filter(f)),
    any: (f: Selector = () => true) => rows.some(f),
    all: (f: Selector) => rows.every(f),
    toArray: (f: Selector, key: Selector = () => 0) =>
      rows.toSorted((a, b) => compare(key(a), key(b))).map(row => f(row) ?? null),
    minBy: (key: Selector) => firstBy(key, 1) ?? null,
    maxBy: (key: Selector) => firstBy(key, -1) ?? null,
    median: (f: Selector) => percentile(values(f), 0.5),
    percentile: (f: Selector, fraction: number) => percentile(values(f), fraction),
    variance,
    stddev: (f: Selector) => variance(f) && Math.sqrt(variance(f)),
    correlation(f: Selector, g: Selector) {
      const both = rows.filter(row => f(row) != null && g(row) != null);
      const [xs, ys] = [both.map(f), both.map(g)] as number[][];
      if (new Set(xs).size < 2 || new Set(ys).size < 2) return null;
      return comoment(xs, ys) / Math.sqrt(comoment(xs, xs) * comoment(ys, ys));
    },
  };
}

/** The `g` of each group of a `rollup` or `cube` by a key with these properties. */
export function subtotalsOf(rows: unknown[], keyOf: Selector, names: string[], method: string) {
  const totalledSets =
    method === 'rollup'
      ? [...names.map((_, index) => names.slice(index)), []]
      : names.reduce<string[][]>((sets, name) => sets.flatMap(set => [set, [...set, name]]), [[]]);
  return totalledSets.flatMap(totalled => {
    const each = (f: (name: string) => unknown) => Object.fromEntries(names.map(n => [n, f(n)]));
    const key = (row: unknown) => each(name => (totalled.includes(name) ? null : keyOf(row)[name]));
    const isTotal = each(name => totalled.includes(name));
    return groupsOf(rows, key).map(group => ({
      key: key(group[0]),
      isTotal,
      ...aggregatesOf(group),
    }));
  });
}

/** The rows whose one key is within a frame's distances of a row's. A null or NaN reaches its like. */
function inRange({ entries, order }: Rows, at: number, { from, to }: Frame): unknown[] {
  const direction = order[0].descending ? -1 : 1;
  const [own] = entries[at].keys;
  const moved = (by: number) => {
    if (own == null) return null;
    return typeof own === 'bigint' ? own + BigInt(by) : Number(own) + by;
  };
  const past = (key: unknown, distance: number) =>
    Number.isFinite(distance) ? compare(key, moved(distance * direction)) * direction : -distance;
  return entries
    .filter(({ keys: [key] }) => past(key, from) >= 0 && past(key, to) <= 0)
    .map(({ row }) => row);
}

/** The `w` of one row in a sorted partition. */
export function windowOf(partition: Rows, row: unknown, frame: Frame | undefined) {
  const rows = rowsOf(partition);
  const at = rows.findIndex(other => same(other, row));
  const runs = ties(partition);
  const run = runs.findIndex(group => group.some(other => same(other, row)));
  const [before, soFar] = [runs.slice(0, run).flat(), runs.slice(0, run + 1).flat()];
  const framed = ({ unit, from, to }: Frame) =>
    unit === 'range'
      ? inRange(partition, at, { unit, from, to })
      : rows.filter((_, index) => index - at >= from && index - at <= to);
  const inFrame = frame ? framed(frame) : soFar;
  const offset = (f: Selector, index: number) => (index in rows ? f(rows[index]) : null);
  const end =
    (index: number) =>
    (f: Selector, { skipNulls = false } = {}) =>
      inFrame
        .map(f)
        .filter(value => !skipNulls || value != null)
        .at(index) ?? null;
  return {
    ...aggregatesOf(inFrame),
    rank: () => before.length + 1,
    denseRank: () => run + 1,
    rowNumber: () => at + 1,
    percentRank: () => before.length / Math.max(1, rows.length - 1),
    cumeDist: () => soFar.length / rows.length,
    ntile: (parts: number) => {
      const [size, larger] = [Math.floor(rows.length / parts), rows.length % parts];
      const tiles = Array.from({ length: parts }, (_, tile) =>
        Array(size + Number(tile < larger)).fill(tile + 1),
      );
      return tiles.flat()[at];
    },
    lag: (f: Selector, distance = 1) => offset(f, at - distance),
    lead: (f: Selector, distance = 1) => offset(f, at + distance),
    first: end(0),
    last: end(-1),
  };
}
