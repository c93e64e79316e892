import { TypesparkError } from '../../../errors/typespark-error.js';
import { expression, type Expression } from '../../../expressions/ir/expression.js';
import { plainMembers } from '../../../expressions/primitives/captured-expression.js';
import { not } from '../../../expressions/primitives/logic.js';
import { knownNumber, literal } from '../../../expressions/primitives/scalar.js';
import { fromCaptured } from '../../../expressions/translate/from-captured.js';
import { toData, toShape } from '../../../expressions/translate/shape.js';
import type { Data, Handle, Intrinsic, Value } from '../../../expressions/translate/value.js';
import { isNullValue } from '../../../expressions/translate/value.js';
import { raw } from '../../../sql/sql.js';
import { types } from '../../../types/data-type.js';
import type { Aggregated, Over } from './aggregates.js';
import {
  aggregates,
  correlation,
  count,
  countDistinct,
  overGroup,
  percentile,
  some,
} from './aggregates.js';
import { extremeRow, toArray } from './members.js';
import { narrowed, testOf, valueOf, type Rows } from './rows.js';

type Method = (args: readonly Value[]) => Aggregated;

/** What all the rows of a group share: its `key`, and for subtotals, `isTotal`. */
export type GroupData = Readonly<Record<string, Data>>;

/** The `g` of `groupBy(…).select(g => …)`. */
export function groupHandle(data: GroupData, rows: Rows): Handle {
  const over = overGroup(rows.filter);
  const methods: Record<string, Method> = {
    ...aggregateMethods(rows, over),
    countDistinct: ([f]) => countDistinct(valueOf(f, rows, 'countDistinct'), rows.filter),
    median: ([f]) => percentile(valueOf(f, rows, 'median'), 0.5, over, 'median'),
    percentile: ([f, p]) =>
      percentile(valueOf(f, rows, 'percentile'), fraction(p), over, 'percentile'),
    correlation: ([f, g]) =>
      correlation(valueOf(f, rows, 'correlation'), valueOf(g, rows, 'correlation'), over),
    any: ([p]) => some(p ? testOf(p, rows, 'any') : literal(true), over),
    all: ([p]) => not(some(not(testOf(p, rows, 'all')), over)),
    toArray: ([f, key]) =>
      toArray(valueOf(f, rows, 'toArray'), key && valueOf(key, rows, 'toArray'), rows),
  };
  const extreme = (method: 'minBy' | 'maxBy'): Intrinsic => ({
    kind: 'intrinsic',
    call: ([key]) => extremeRow(method, valueOf(key, rows, method), rows),
  });
  const where: Intrinsic = {
    kind: 'intrinsic',
    narrows: true,
    call: ([predicate]) => groupHandle(data, narrowed(predicate, rows)),
  };
  const others = { ...data, where, minBy: extreme('minBy'), maxBy: extreme('maxBy') };
  return {
    kind: 'handle',
    members: new Map([...Object.entries(others), ...intrinsics(methods, rows)]),
  };
}

/** How one window calls Spark's functions. */
export interface WindowCalls {
  /** Over the rows of the frame. */
  readonly framed: Over;
  /** The same, for a function that needs those rows to have an order. */
  readonly framedInOrder: Over;
  /** Over the ordered partition, which is all that ranks and offsets take. */
  readonly ordered: Over;
}

/** The `w` of `withWindow(…, (row, w) => …)`. */
export function windowHandle(rows: Rows, { framed, framedInOrder, ordered }: WindowCalls): Handle {
  const rank = (name: string, ...args: number[]): Expression =>
    expression(ordered(name, ...args), types.int, false);
  const share = (name: string): Expression => expression(ordered(name), types.double, false);
  const offset =
    (name: string): Method =>
    ([selector, distance, extra]) => {
      if (extra) {
        throw new TypesparkError(
          'INVALID_ARGUMENT',
          `\`${name}\` takes no default. Follow it with \`??\` and the value.`,
        );
      }
      const value = valueOf(selector, rows, name);
      return expression(
        ordered(name, value, wholeNumber(distance ?? literal(1), 0, name)),
        value.type,
        true,
      );
    };
  const end =
    (name: string): Method =>
    ([selector, options]) => {
      const value = valueOf(selector, rows, name);
      const skips = raw(String(skipsNulls(options, rows, name)));
      return expression(framedInOrder(name, value, skips), value.type, true);
    };
  const methods: Record<string, Method> = {
    ...aggregateMethods(rows, framed),
    rank: () => rank('rank'),
    denseRank: () => rank('dense_rank'),
    rowNumber: () => rank('row_number'),
    ntile: ([tiles]) => rank('ntile', wholeNumber(tiles, 1, 'ntile')),
    percentRank: () => share('percent_rank'),
    cumeDist: () => share('cume_dist'),
    lag: offset('lag'),
    lead: offset('lead'),
    first: end('first'),
    last: end('last'),
  };
  return { kind: 'handle', members: new Map(intrinsics(methods, rows)) };
}

function aggregateMethods(rows: Rows, over: Over): Record<string, Method> {
  const methods = Object.entries(aggregates).map(([name, aggregate]): [string, Method] => [
    name,
    ([selector]) => aggregate(valueOf(selector, rows, name), over),
  ]);
  return {
    ...Object.fromEntries(methods),
    count: ([predicate]) => count(predicate && testOf(predicate, rows, 'count'), over),
  };
}

function intrinsics(methods: Record<string, Method>, rows: Rows): [string, Data | Intrinsic][] {
  return Object.entries(methods).map(([name, method]) => [
    name,
    { kind: 'intrinsic', call: args => rows.compute(method(args), name) },
  ]);
}

function wholeNumber(argument: Value | undefined, least: number, method: string): number {
  const value = numberOf(argument);
  if (Number.isInteger(value) && value >= least && value < 2 ** 31) return value;
  throw notFixed(method, `a whole number of at least ${least}`);
}

function fraction(argument: Value | undefined): number {
  const value = numberOf(argument);
  if (value >= 0 && value <= 1) return value;
  if (Number.isNaN(value)) throw notFixed('percentile', 'a number from 0 to 1');
  throw new TypesparkError(
    'INVALID_ARGUMENT',
    `\`percentile\` takes a fraction from 0 to 1, such as 0.95, not ${value}.`,
  );
}

function numberOf(argument: Value | undefined): number {
  return (argument?.kind === 'expression' ? knownNumber(argument) : undefined) ?? NaN;
}

function skipsNulls(options: Value | undefined, rows: Rows, method: string): boolean {
  if (!options || isNullValue(options)) return false;
  const captured = options.kind === 'constant' ? plainMembers(options.value) : undefined;
  const { settings } = rows.contextFor().translation;
  const members =
    captured?.map(([property, value]) => ({
      property,
      value: toData(fromCaptured(value), settings),
    })) ?? toShape(options)?.parts;
  const [only, ...others] = members ?? [];
  if (members && !only) return false;
  const isKnown = only?.property === 'skipNulls' && others.length === 0;
  const flag = isKnown && only.value.kind === 'expression' ? only.value.constant : undefined;
  if (flag) return Boolean(flag.value);
  throw notFixed(method, 'as its option `{ skipNulls }`, with a boolean');
}

function notFixed(method: string, wanted: string): TypesparkError {
  return new TypesparkError(
    'INVALID_ARGUMENT',
    `\`${method}\` needs ${wanted} that is the same for every row. Work it out before the lambda.`,
  );
}
