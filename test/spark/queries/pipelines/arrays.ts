// What the manual says of each query method, as plain code on arrays.

/** A row, and the values by which it has been sorted so far. */
export interface Entry {
  row: unknown;
  keys: unknown[];
}

export interface Rows {
  entries: Entry[];
  /** One for each key. Where all keys are equal, the order is open. */
  order: { descending: boolean; onlyBreaksTies?: boolean }[];
}

export type Selector = (row: unknown) => unknown;

export const unordered = (rows: unknown[]): Rows => ({
  entries: rows.map(row => ({ row: withoutUndefined(row), keys: [] })),
  order: [],
});

export const rowsOf = ({ entries }: Rows): unknown[] => entries.map(({ row }) => row);

function withoutUndefined(value: unknown): unknown {
  if (value?.constructor !== Object) return value ?? null;
  return Object.fromEntries(Object.entries(value).map(([k, v]) => [k, withoutUndefined(v)]));
}

/** Nulls first, NaN last, text by code point, and arrays and objects part by part. */
export function compare(a: unknown, b: unknown): number {
  if (a == null || b == null) return Number(a != null) - Number(b != null);
  if (typeof a === 'string') return Buffer.compare(Buffer.from(a), Buffer.from(b as string));
  if (Array.isArray(a)) {
    const others = b as unknown[];
    const shared = a.slice(0, others.length);
    return shared.map((x, i) => compare(x, others[i])).find(Boolean) ?? a.length - others.length;
  }
  if (a.constructor === Object) {
    return compare(
      Object.values(a),
      Object.keys(a).map(key => b[key]),
    );
  }
  if (Number.isNaN(a) || Number.isNaN(b)) return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
  return a < b ? -1 : Number(a > b);
}

export const same = (a: unknown, b: unknown): boolean => compare(a, b) === 0;

export function groupsOf<T>(items: T[], key: (item: T) => unknown): T[][] {
  const groups: T[][] = [];
  for (const item of items) {
    const group = groups.find(([first]) => same(key(first), key(item)));
    if (group) group.push(item);
    else groups.push([item]);
  }
  return groups;
}

/** Runs of rows whose order among themselves is open. */
export const ties = ({ entries }: Rows): unknown[][] =>
  groupsOf(entries, ({ keys }) => keys).map(group => group.map(({ row }) => row));

export const hasOneOrder = (rows: Rows): boolean =>
  ties(rows).every(group => group.every(row => same(row, group[0])));

export const mapped = (rows: Rows, f: (row: unknown, index: number) => unknown): Rows => ({
  ...rows,
  entries: rows.entries.map(({ row, keys }, i) => ({ row: withoutUndefined(f(row, i)), keys })),
});

export const filtered = (rows: Rows, f: (row: unknown, index: number) => unknown): Rows => ({
  ...rows,
  entries: rows.entries.filter(({ row }, index) => f(row, index)),
});

export const firstOfEach = (rows: Rows, key: Selector): Rows => ({
  ...rows,
  entries: groupsOf(rows.entries, ({ row }) => key(row)).map(([first]) => first),
});

export function flatMapped(rows: Rows, f: (row: unknown) => unknown[]): Rows {
  const isOrdered = rows.order.length > 0;
  const entries = rows.entries.flatMap(({ row, keys }, index) =>
    f(row).map((item, position) => ({
      row: withoutUndefined(item),
      keys: isOrdered ? [...keys, [index, position]] : [],
    })),
  );
  const order = isOrdered ? [...rows.order, { descending: false, onlyBreaksTies: true }] : [];
  return { entries, order };
}

export function sorted(rows: Rows, method: string, key: Selector): Rows {
  const at = method.startsWith('thenBy') ? rows.order.filter(k => !k.onlyBreaksTies).length : 0;
  const order = [
    ...rows.order.slice(0, at),
    { descending: method.endsWith('Descending') },
    ...rows.order.slice(at).map(earlier => ({ ...earlier, onlyBreaksTies: true })),
  ];
  const entries = rows.entries
    .map(({ row, keys }) => ({ row, keys: keys.toSpliced(at, 0, key(row)) }))
    .sort(
      (a, b) =>
        order
          .map(({ descending }, i) => compare(a.keys[i], b.keys[i]) * (descending ? -1 : 1))
          .find(Boolean) ?? 0,
    );
  return { entries, order };
}

/** Whether two keys join: they are equal, and neither is null or has a null part. */
export function joins(a: unknown, b: unknown): boolean {
  const parts = a?.constructor === Object ? Object.values(a) : [a];
  return parts.every(part => part != null) && same(a, b);
}

export function pairsOf(
  left: unknown[],
  right: unknown[],
  matches: (l: unknown, r: unknown) => boolean,
  kind: string,
): [unknown, unknown][] {
  const alone = (keeps: string) => kind === keeps || kind === 'outer';
  return [
    ...left.flatMap(l => right.filter(r => matches(l, r)).map(r => [l, r])),
    ...left.filter(l => alone('left') && !right.some(r => matches(l, r))).map(l => [l, null]),
    ...right.filter(r => alone('right') && !left.some(l => matches(l, r))).map(r => [null, r]),
  ];
}

/** The last of the rows whose time is greatest among those at or before a moment. */
export function latestAt(moment: unknown, rows: unknown[], timeOf: Selector): unknown {
  const isTime = (time: unknown) => time != null && !Number.isNaN(time);
  const earlier = rows.filter(
    row => isTime(moment) && isTime(timeOf(row)) && compare(timeOf(row), moment) <= 0,
  );
  return earlier.sort((a, b) => compare(timeOf(a), timeOf(b))).at(-1) ?? null;
}
