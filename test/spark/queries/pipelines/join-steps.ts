import * as arrays from './arrays.js';
import { rowsOf, unordered } from './arrays.js';
import { lambda, objectOf, type Term, type Writer } from './lambdas.js';
import { call, inOneOrder, rowOf, type Pipeline, type Step } from './pipeline.js';

const KINDS = ['inner', 'left', 'right', 'outer'];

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

/** A condition on `l` and `r`. About half have a part that runs in Node. */
function joinCondition(left: Term, right: Term, write: Writer): string {
  const [a, b] = [() => write.number(left).code, () => write.number(right).code];
  // To JavaScript no two Dates are equal.
  const equality = () =>
    write.pair(left, right, 'number', 'string', 'boolean', 'bigint').join(' === ');
  return write.oneOf(
    equality,
    () => `${equality()} && ${a()} <= ${b()}`,
    () => `${a()} < ${b()} && ${write.condition(write.oneOf(left, right))}`,
    () => `${equality()} || ${a()} > ${b()} + 1`,
    () => `inNode(${a()}) === ${b()}`,
    () => `${write.condition(left)} && inNode(${b()}) === inNode(${a()})`,
    () => `${equality()} && inNode(${a()} + ${b()}) !== 2`,
    () => `inNode(${a()} * ${b()}) > 1`,
  )();
}

export const JOIN_STEPS: Record<string, Step> = {
  join(input, write, others) {
    const [other, kind] = [write.oneOf(...others), write.oneOf(...KINDS)];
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

  joinOn(input, write, others) {
    const [other, kind] = [write.oneOf(...others), write.oneOf(...KINDS)];
    const matches = lambda('l, r', joinCondition(rowOf(input, 'l'), rowOf(other), write));
    const result = joinSelector(input, other, write);
    const f = lambda('l, r', result.code);
    const pairs = arrays.pairsOf(rowsOf(input.expected), rowsOf(other.expected), matches, kind);
    const expected = unordered(pairs.map(pair => f(...pair)));
    return call(input, 'joinOn', [other, matches, f, kind], expected, result.type);
  },

  asOfJoin(input, write, others) {
    const unsettled = write.oneOf(...others);
    const [left, right] = [rowOf(input), rowOf(unsettled)];
    const ofRow = (code: string) => lambda('r', code);
    const [key, otherKey] = write.below(3) > 0 ? write.joinKeys(left, right).map(ofRow) : [];
    const [time, otherTime] = write
      .pair(left, right, 'date', 'number', 'string', 'bigint')
      .map(ofRow);
    const moments = arrays.groupsOf(rowsOf(unsettled.expected), r => [otherKey?.(r), otherTime(r)]);
    const other = moments.some(({ length }) => length > 1) ? inOneOrder(unsettled) : unsettled;

    const result = joinSelector(input, other, write);
    const f = lambda('l, r', result.code);
    const rows = rowsOf(input.expected).map(l => {
      const partners = rowsOf(other.expected).filter(
        r => !key || arrays.joins(key(l), otherKey(r)),
      );
      return f(l, arrays.latestAt(time(l), partners, otherTime));
    });
    const on = { ...(key && { key, otherKey }), time, otherTime };
    return call(input, 'asOfJoin', [other, on, f], unordered(rows), result.type);
  },
};
