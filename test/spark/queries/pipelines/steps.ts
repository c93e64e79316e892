import * as arrays from './arrays.js';
import { rowsOf, same, unordered } from './arrays.js';
import { GROUP_STEPS } from './group-steps.js';
import { JOIN_STEPS } from './join-steps.js';
import { lambda, objectOf, propertiesOf, term, type Writer } from './lambdas.js';
import { call, distinct, inOneOrder, isOrdered, rowOf, select, sort } from './pipeline.js';
import { unchanged, where, type Pipeline, type Step } from './pipeline.js';
import { SESSION_STEPS } from './session-steps.js';
import { withWindow } from './window-step.js';

const sortStep =
  (method: string): Step =>
  (input, write) => {
    const key = () => write.key(rowOf(input)).code;
    const needsOrder = method.startsWith('thenBy') && !isOrdered(input);
    return sort(needsOrder ? sort(input, 'orderBy', key()) : input, method, key());
  };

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
    const item = term('item', stored?.type.item ?? 'number');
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

  sample(withTwins, write) {
    const options = write.oneOf([], [{ seed: write.below(100) - 50 }]);
    if (write.below(3) === 0) {
      const fraction = write.oneOf(1, 1, 0);
      const kept = arrays.filtered(withTwins.expected, () => fraction);
      return call(withTwins, 'sample', [fraction, ...options], kept);
    }
    // Which rows are drawn is open, but with those that are not, they make up the whole.
    const input = distinct(withTwins);
    const drawn = unchanged(input, 'sample', 0.5, ...options);
    const rest = unchanged(input, 'except', drawn);
    return call(drawn, 'union', [rest], unordered(rowsOf(input.expected)));
  },

  ...GROUP_STEPS,
  withWindow,
  ...JOIN_STEPS,
  ...SESSION_STEPS,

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
