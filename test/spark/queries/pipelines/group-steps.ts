import { aggregatesOf, subtotalsOf } from './aggregates.js';
import { groupsOf, hasOneOrder, rowsOf, unordered } from './arrays.js';
import { lambda, leavesOf, objectOf, propertiesOf, rounded, SIZES, term } from './lambdas.js';
import type { Term, Writer } from './lambdas.js';
import { call, inOneOrder, isOrdered, rowOf, unchanged } from './pipeline.js';
import type { Pipeline, Step } from './pipeline.js';

const WIDEST_KEYED_ROW = 15;
const MOST_NARROWINGS = 6;

/** A call on a group. Unless its rows have one order, nothing may be left to that order. */
function aggregate(group: string, input: Pipeline, write: Writer, depth = 0): Term {
  const row = rowOf(input);
  const isSettled = isOrdered(input) && hasOneOrder(input.expected);
  const over = (method: string, ...args: string[]) =>
    `${group}.${method}(${args.map(code => `r => ${code}`).join(', ')})`;
  const numeric = () => (write.leaf(row, 'number') ?? write.number(row)).code;
  const common = () => write.aggregate(group, row);
  // A writer's choices repeat, and so could narrow a group for ever.
  const narrowed = () =>
    depth < MOST_NARROWINGS
      ? aggregate(over('where', write.condition(row)), input, write, depth + 1)
      : common();
  return write.oneOf(
    common,
    common,
    common,
    narrowed,
    narrowed,
    () => term(over('countDistinct', write.scalar(row).code), 'number'),
    () => term(over(write.oneOf('any', 'all'), write.condition(row)), 'boolean'),
    () => term(write.oneOf(over('any'), over('all', write.scalar(row).code)), 'boolean'),
    () => {
      const fraction = write.oneOf(0.25, 0, 1, 0.75);
      const percentile = `${group}.percentile(r => ${numeric()}, ${fraction})`;
      return term(write.oneOf(over('median', numeric()), percentile), 'number');
    },
    () => rounded(over('correlation', write.measure(row).code, write.measure(row).code)),
    (): Term => {
      const [value, key] = [write.scalar(row), write.key(row).code];
      const keys = isSettled ? write.oneOf([], [key]) : [`({ key: ${key}, value: ${value.code} })`];
      const type = { kind: 'array', item: value.type.kind } as const;
      return { code: over('toArray', value.code, ...keys), type };
    },
    () => {
      const key = write.key(row).code;
      const decisive = isSettled ? key : `({ key: ${key}, row: r })`;
      const found = { code: over(write.oneOf('minBy', 'maxBy'), decisive), type: row.type };
      const part = write.oneOf(found, ...Object.values(propertiesOf(found)));
      const chosen = write.oneOf(found, part);
      // Each column that is read keeps a copy of the key, so a wide row as both is slow to plan.
      const isSlow = (!isSettled || key === 'r') && leavesOf(chosen).length > WIDEST_KEYED_ROW;
      return isSlow ? leavesOf(chosen)[0] : chosen;
    },
  )();
}

/** An object with a property for each item of a captured list. */
function pivot(input: Pipeline, write: Writer): Term {
  const cell = aggregate(`g.where(r => ${write.number(rowOf(input)).code} === size)`, input, write);
  const prefix = write.oneOf('', 'size');
  const name = prefix ? `\`${prefix}\${size}\`` : 'size';
  const fields = Object.fromEntries(SIZES.map(size => [prefix + String(size), cell.type]));
  return {
    code: `Object.fromEntries(sizes.map(size => [${name}, ${cell.code}]))`,
    type: { kind: 'object', fields },
  };
}

function groupSelector(input: Pipeline, write: Writer, shared: Record<string, Term> = {}): Term {
  const count = term(`g.countDistinct(r => ${write.scalar(rowOf(input)).code})`, 'number');
  const others = Array.from({ length: write.oneOf(1, 3, 12) }, (_, i) => [
    `c${i}`,
    aggregate('g', input, write),
  ]);
  const properties = { ...shared, count, ...Object.fromEntries(others) };
  return write.oneOf(
    () => objectOf(properties),
    () => objectOf(properties),
    () => objectOf(properties, pivot(input, write)),
    () => objectOf({ ...properties, pivot: pivot(input, write) }),
  )();
}

/** Half the time, the rows are first given an order that `toArray` and `minBy` have to follow. */
const perhapsSettled =
  (step: Step): Step =>
  (input, write, others) =>
    step(write.below(2) === 0 ? inOneOrder(input) : input, write, others);

const subtotalStep =
  (method: string): Step =>
  (input, write) => {
    const names = ['value', 'key', 'c0'].slice(0, write.oneOf(2, 1, 3, 2));
    const each = (f: () => Term) => objectOf(Object.fromEntries(names.map(name => [name, f()])));
    const key = each(() => write.key(rowOf(input)));
    const result = groupSelector(input, write, {
      key: { code: 'g.key', type: key.type },
      total: { code: 'g.isTotal', type: each(() => term('true', 'boolean')).type },
    });
    const [keyOf, f] = [lambda('r', key.code), lambda('g', result.code)];
    const rows = subtotalsOf(rowsOf(input.expected), keyOf, names, method).map(g => f(g));
    return call(unchanged(input, method, keyOf), 'select', [f], unordered(rows), result.type);
  };

export const GROUP_STEPS: Record<string, Step> = {
  groupBy: perhapsSettled((input, write) => {
    const key = write.key(rowOf(input));
    const result = groupSelector(input, write, { key: { code: 'g.key', type: key.type } });
    const [keyOf, f] = [lambda('r', key.code), lambda('g', result.code)];
    const rows = groupsOf(rowsOf(input.expected), keyOf).map(group =>
      f({ key: keyOf(group[0]), ...aggregatesOf(group) }),
    );
    return call(unchanged(input, 'groupBy', keyOf), 'select', [f], unordered(rows), result.type);
  }),

  aggregate: perhapsSettled((input, write) => {
    const result = groupSelector(input, write);
    const f = lambda('g', result.code);
    const row = f(aggregatesOf(rowsOf(input.expected)));
    return call(input, 'aggregate', [f], unordered([row]), result.type);
  }),

  rollup: perhapsSettled(subtotalStep('rollup')),
  cube: perhapsSettled(subtotalStep('cube')),
};
