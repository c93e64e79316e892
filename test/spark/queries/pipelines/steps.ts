import type { Query } from 'typespark';
import * as arrays from './arrays.js';
import { rowsOf, same, unordered, type Rows } from './arrays.js';
import { lambda, objectOf, propertiesOf, term, type Term, type Writer } from './lambdas.js';
import type { Type } from './tables.js';

/** A query, the rows that it should give, and the source code that makes it. */
export interface Pipeline {
  query: Query<unknown>;
  expected: Rows;
  type: Type;
  /** A statement for each step so far. The last declares this query. */
  source: Statement[];
}

interface Statement {
  method: string;
  input?: Statement;
  args: unknown[];
}

/** `others` are the pipelines that a step may combine this one with. */
type Step = (input: Pipeline, write: Writer, others: Pipeline[]) => Pipeline;

const rowOf = ({ type }: Pipeline, code = 'r'): Term => ({ code, type });
const isPipeline = (value: unknown): value is Pipeline => Object.hasOwn(Object(value), 'expected');

function call(
  input: Pipeline,
  method: string,
  args: unknown[],
  expected: Rows,
  type = input.type,
): Pipeline {
  const earlier = new Set([input, ...args.filter(isPipeline)].flatMap(({ source }) => source));
  const shown = args.map(arg => (isPipeline(arg) ? arg.source.at(-1) : arg));
  return {
    query: input.query[method](...args.map(arg => (isPipeline(arg) ? arg.query : arg))),
    expected,
    type,
    source: [...earlier, { method, input: input.source.at(-1), args: shown }],
  };
}

/** The pipeline as a program, for the report of a failure. */
export function programOf({ source }: Pipeline): string {
  const show = (value: unknown): string => {
    if (source.includes(value as Statement)) return `q${source.indexOf(value as Statement)}`;
    return typeof value === 'function' ? String(value) : JSON.stringify(value);
  };
  return source
    .map(({ method, input, args }, index) => {
      const receiver = input ? show(input) : 'spark';
      return `const q${index} = ${receiver}.${method}(${args.map(show).join(', ')});`;
    })
    .join('\n');
}

function select(input: Pipeline, { code, type }: Term): Pipeline {
  const f = lambda('r', code);
  return call(
    input,
    'select',
    [f],
    arrays.mapped(input.expected, row => f(row)),
    type,
  );
}

function where(input: Pipeline, condition: string): Pipeline {
  const f = lambda('r', condition);
  return call(
    input,
    'where',
    [f],
    arrays.filtered(input.expected, row => f(row)),
  );
}

function sort(input: Pipeline, method: string, key: string): Pipeline {
  const f = lambda('r', key);
  return call(input, method, [f], arrays.sorted(input.expected, method, f));
}

const isOrdered = ({ expected }: Pipeline): boolean => expected.order.length > 0;

/** For the steps whose result would otherwise be Spark's choice. */
function inOneOrder(input: Pipeline): Pipeline {
  if (!isOrdered(input)) return sort(input, 'orderBy', 'r');
  return arrays.hasOneOrder(input.expected) ? input : sort(input, 'thenBy', 'r');
}

const distinct = (input: Pipeline): Pipeline =>
  call(
    input,
    'distinct',
    [],
    arrays.firstOfEach(input.expected, row => row),
  );

const sortStep =
  (method: string): Step =>
  (input, write) => {
    const key = () => write.key(rowOf(input)).code;
    const needsOrder = method.startsWith('thenBy') && !isOrdered(input);
    return sort(needsOrder ? sort(input, 'orderBy', key()) : input, method, key());
  };

function groupSelector(input: Pipeline, write: Writer, key?: Term): Term {
  const row = rowOf(input);
  return objectOf({
    ...(key && { key: { code: 'g.key', type: key.type } }),
    count: term(`g.countDistinct(r => ${write.scalar(row).code})`, 'number'),
    ...Object.fromEntries(
      Array.from({ length: write.oneOf(1, 3, 12) }, (_, i) => [`c${i}`, write.aggregate('g', row)]),
    ),
  });
}

const filteringJoin =
  (method: string): Step =>
  (input, write, others) => {
    const other = write.oneOf(...others);
    const [l, r] = write.joinKeys(rowOf(input), rowOf(other)).map(code => lambda('r', code));
    const hasPartner = (row: unknown) =>
      rowsOf(other.expected).some(o => arrays.joins(l(row), r(o)));
    const kept = arrays.filtered(
      input.expected,
      row => hasPartner(row) === (method === 'semiJoin'),
    );
    return call(input, method, [other, l, r], kept);
  };

function joinSelector(left: Pipeline, right: Pipeline, write: Writer): Term {
  const [l, r] = [rowOf(left, 'l'), rowOf(right, 'r')];
  return write.below(4) === 0 ? objectOf({ left: l, right: r }) : write.mixed(l, r);
}

/** Some of the same rows, with their properties in another order and perhaps one of them changed. */
function alike(input: Pipeline, write: Writer, others: Pipeline[]): Pipeline {
  const from = write.oneOf(...others.filter(other => other.type === input.type));
  const row = rowOf(from);
  const some = write.below(4) === 0 ? from : where(from, write.condition(row));
  const entries = Object.entries(propertiesOf(row)).reverse();
  if (entries.length === 0 || write.below(2) === 0) return some;
  const changed = entries.findIndex(([, { type }]) => type.kind === 'number');
  if (changed >= 0) entries[changed][1] = write.number(row);
  return select(some, objectOf(Object.fromEntries(entries)));
}

const setStep =
  (method: string): Step =>
  (input, write, others) => {
    const other = alike(input, write, others);
    const kept = arrays.filtered(
      arrays.firstOfEach(input.expected, row => row),
      row => rowsOf(other.expected).some(o => same(row, o)) === (method === 'intersect'),
    );
    return call(input, method, [other], unordered(rowsOf(kept)));
  };

const unchanged = (input: Pipeline, method: string, ...args: unknown[]): Pipeline =>
  call(input, method, args, input.expected);

/** A step for each method of a query that gives another. */
export const STEPS: Record<string, Step> = {
  where: (input, write) => where(input, write.condition(rowOf(input))),

  select(input, write) {
    const row = rowOf(input);
    const result = write.oneOf(
      () => write.extended(row, write.scalar(row), write.scalar(row)),
      () => write.extended(row, term(`inNode(${write.number(row).code})`, 'number')),
      () => write.mixed(row),
      () => objectOf({ inner: write.mixed(row), key: write.scalar(row) }),
      () => write.scalar(row),
    )();
    return select(input, result);
  },

  selectMany(unsettled, write) {
    const input = isOrdered(unsettled) ? inOneOrder(unsettled) : unsettled;
    const row = rowOf(input);
    const stored = write.leaf(row, 'array');
    const items = lambda('r', stored?.code ?? `[${write.number(row).code}, 2]`);
    const item = term('item', stored ? 'string' : 'number');
    const result = write.below(4) === 0 ? item : write.extended(row, item);
    const combine = lambda('r, item', result.code);
    const expected = arrays.flatMapped(input.expected, r =>
      (items(r) ?? []).map(i => combine(r, i)),
    );
    const args = result === item ? [items] : [items, combine];
    return call(input, 'selectMany', args, expected, result.type);
  },

  distinct,

  distinctBy(unsettled, write) {
    const f = lambda('r', write.key(rowOf(unsettled)).code);
    const kinds = arrays.groupsOf(rowsOf(unsettled.expected), f);
    const isOpen = kinds.some(rows => rows.some(row => !same(row, rows[0])));
    const input = isOpen ? inOneOrder(unsettled) : unsettled;
    return call(input, 'distinctBy', [f], arrays.firstOfEach(input.expected, f));
  },

  orderBy: sortStep('orderBy'),
  orderByDescending: sortStep('orderByDescending'),
  thenBy: sortStep('thenBy'),
  thenByDescending: sortStep('thenByDescending'),

  take(unsettled, write) {
    const count = write.oneOf(3, 6, 1, 20, 2_000_000);
    const input = count < unsettled.expected.entries.length ? inOneOrder(unsettled) : unsettled;
    return call(
      input,
      'take',
      [count],
      arrays.filtered(input.expected, (_, i) => i < count),
    );
  },

  skip(unsettled, write) {
    const [input, count] = [inOneOrder(unsettled), write.below(4)];
    return call(
      input,
      'skip',
      [count],
      arrays.filtered(input.expected, (_, i) => i >= count),
    );
  },

  groupBy(input, write) {
    const key = write.key(rowOf(input));
    const result = groupSelector(input, write, key);
    const [keyOf, f] = [lambda('r', key.code), lambda('g', result.code)];
    const rows = arrays
      .groupsOf(rowsOf(input.expected), keyOf)
      .map(group => f({ key: keyOf(group[0]), ...arrays.aggregatesOf(group) }));
    return call(unchanged(input, 'groupBy', keyOf), 'select', [f], unordered(rows), result.type);
  },

  aggregate(input, write) {
    const result = groupSelector(input, write);
    const f = lambda('g', result.code);
    const row = f(arrays.aggregatesOf(rowsOf(input.expected)));
    return call(input, 'aggregate', [f], unordered([row]), result.type);
  },

  withWindow(withTwins, write) {
    // Functions of a row's position need an order with no ties, and so rows that all differ.
    const byPosition = write.below(2) === 0;
    const hasTwins = arrays.groupsOf(rowsOf(withTwins.expected), r => r).some(g => g.length > 1);
    const input = byPosition && hasTwins ? distinct(withTwins) : withTwins;
    const row = rowOf(input);
    const partition = write.below(3) > 0 ? write.key(row).code : undefined;
    const sorts = [
      ...(byPosition || write.below(3) > 0
        ? [[write.oneOf('orderBy', 'orderByDescending'), write.key(row).code]]
        : []),
      ...(byPosition ? [[write.oneOf('thenBy', 'thenByDescending'), 'r']] : []),
    ];
    const frames = [undefined, [-1, 1], [-Infinity, -1], [1, Infinity]];
    const frame = byPosition ? (write.oneOf(...frames) as [number, number]) : undefined;
    const spec = [...(partition ? [['partitionBy', partition]] : []), ...sorts]
      .map(([method, key]) => `.${method}(r => ${key})`)
      .concat(frame ? `.rowsBetween(${frame.join(', ')})` : []);

    const value = write.scalar(row);
    const positional = write.oneOf(
      term('w.rowNumber()', 'number'),
      term('w.ntile(3)', 'number'),
      { ...value, code: `w.lag(r => ${value.code})` },
      { ...value, code: `w.lead(r => ${value.code}, 2)` },
    );
    const result = write.extended(
      row,
      write.aggregate('w', row),
      ...(sorts.length > 0 ? [term(write.oneOf('w.rank()', 'w.denseRank()'), 'number')] : []),
      ...(byPosition ? [positional] : []),
    );
    const [f, keyOf] = [lambda('r, w', result.code), lambda('r', partition ?? '0')];
    const expected = arrays.mapped(input.expected, r => {
      const peers = unordered(rowsOf(input.expected).filter(o => same(keyOf(o), keyOf(r))));
      const inOrder = sorts.reduce(
        (all, [by, key]) => arrays.sorted(all, by, lambda('r', key)),
        peers,
      );
      return f(r, arrays.windowOf(inOrder, r, frame));
    });
    return call(input, 'withWindow', [lambda('s', `s${spec.join('')}`), f], expected, result.type);
  },

  join(input, write, others) {
    const [other, kind] = [write.oneOf(...others), write.oneOf('inner', 'left', 'right', 'outer')];
    const [l, r] = write.joinKeys(rowOf(input), rowOf(other)).map(code => lambda('r', code));
    const result = joinSelector(input, other, write);
    const f = lambda('l, r', result.code);
    const matches = (a: unknown, b: unknown) => arrays.joins(l(a), r(b));
    const pairs = arrays.pairsOf(rowsOf(input.expected), rowsOf(other.expected), matches, kind);
    const expected = unordered(pairs.map(pair => f(...pair)));
    return call(input, 'join', [other, l, r, f, kind], expected, result.type);
  },

  crossJoin(input, write, others) {
    const other = write.oneOf(...others);
    const result = joinSelector(input, other, write);
    const f = lambda('l, r', result.code);
    const rows = rowsOf(input.expected).flatMap(l => rowsOf(other.expected).map(r => f(l, r)));
    return call(input, 'crossJoin', [other, f], unordered(rows), result.type);
  },

  semiJoin: filteringJoin('semiJoin'),
  antiJoin: filteringJoin('antiJoin'),

  union(input, write, others) {
    // Sorting by a whole row goes by the order of its properties, which is the first query's.
    const names = Object.keys(input.type.fields ?? {});
    const arranged = (row: unknown) =>
      row && names.length > 0 ? Object.fromEntries(names.map(name => [name, row[name]])) : row;
    const operands = Array.from({ length: write.oneOf(1, 1, 3) }, () =>
      alike(input, write, others),
    );
    return operands.reduce((all, other) => {
      const rows = [...rowsOf(all.expected), ...rowsOf(other.expected).map(arranged)];
      return call(all, 'union', [other], unordered(rows));
    }, input);
  },
  intersect: setStep('intersect'),
  except: setStep('except'),

  cases(input, write) {
    const row = rowOf(input);
    const tests = [write.condition(row), write.condition(row)].map(code => lambda('r', code));
    const base = row.type.fields ? row : undefined;
    const results = [0, 1, 2].map(() => objectOf({ n: write.number(row) }, base));
    const selectors = results.map(({ code }) => lambda('r', code));
    const expected = arrays.mapped(input.expected, r =>
      selectors.at(tests.findIndex(test => test(r)))(r),
    );
    const chosen = unchanged(unchanged(input, 'cases', ...tests), 'selectCase', ...selectors);
    return call(chosen, 'allCases', [], expected, results[0].type);
  },

  cache: input => unchanged(input, 'cache'),
  persist: (input, write) => unchanged(input, 'persist', write.oneOf('DISK_ONLY', 'MEMORY_ONLY')),
  unpersist: input => unchanged(unchanged(input, 'cache'), 'unpersist'),
  spy: input => unchanged(input, 'spy', 'rows'),

  repartition(input, write) {
    const key = write.below(2) === 0 ? [] : [lambda('r', write.key(rowOf(input)).code)];
    return call(
      input,
      'repartition',
      [1 + write.below(3), ...key],
      unordered(rowsOf(input.expected)),
    );
  },

  coalesce: (input, write) =>
    call(input, 'coalesce', [1 + write.below(2)], unordered(rowsOf(input.expected))),
};
