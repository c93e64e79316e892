import { callSql, lambdaSql, sql, type Sql } from '../../../sql/sql.js';
import { types, type Slot } from '../../../types/data-type.js';
import { expression, type Expression } from '../../ir/expression.js';
import type { Callback } from '../../ir/operand.js';
import { arrayType } from '../../ir/slots.js';
import { decline } from '../../ir/untranslatable.js';
import { boundedInt, LENGTH } from '../../primitives/bounds.js';
import { derived, someSql } from '../../primitives/build.js';
import { elementOf } from '../../primitives/compose.js';
import { mayThrow } from '../../primitives/failure.js';
import { truthy } from '../../primitives/logic.js';
import { columnNameOf } from '../../primitives/map-scalars.js';
import { notSql, predicate } from '../../primitives/predicate.js';
import { fromUnits } from '../../primitives/units.js';

/** A callback as a SQL lambda over the elements of `source`. */
interface Iteration {
  /** The array, in unit form if it has one. */
  readonly source: Sql;
  readonly lambda: Sql;
  readonly result: Expression;
  readonly usesIndex: boolean;
}

/** What a callback is given for an element of `list.units ?? list.sql`. */
export function asElement(list: Expression, item: Sql): Expression {
  const { type, nullable, literals, absence } = elementOf(list);
  const element = { ...expression(item, type, nullable), literals, origin: columnNameOf(list) };
  return { ...(list.units ? fromUnits(element) : element), absence };
}

export function asIndex(index: Sql): Expression {
  return boundedInt(index, LENGTH, []);
}

/** Builds a lambda of one parameter, or of two if the callback turns out to read the index. */
function iterate(list: Expression, body: Callback['call']): Iteration {
  const unused = sql`0`;
  const build = (arity: number): Iteration => {
    let result = list;
    const lambda = lambdaSql(arity, (item, index = unused) => {
      result = body(asElement(list, item), asIndex(index), list);
      return result.units ?? result.sql;
    });
    return { source: list.units ?? list.sql, lambda, result, usesIndex: arity > 1 };
  };
  const plain = build(1);
  return someSql(plain.lambda, piece => piece === unused) ? build(2) : plain;
}

function arrayFrom(value: Sql, element: Slot, list: Expression, isUnits: boolean): Expression {
  const array = derived(value, arrayType(element), [list]);
  return isUnits ? fromUnits(array) : array;
}

export function map(list: Expression, body: Callback['call']): Expression {
  const { source, lambda, result } = iterate(list, body);
  return arrayFrom(sql`transform(${source}, ${lambda})`, result, list, result.units !== undefined);
}

export function filter(list: Expression, test: Callback['test']): Expression {
  const { source, lambda } = iterate(list, (...args) =>
    expression(truthy(test(...args)).whenTruthy, types.boolean, true),
  );
  const kept = sql`filter(${source}, ${lambda})`;
  return arrayFrom(kept, elementOf(list), list, list.units !== undefined);
}

/** A test for a method that stops at the first answer, where SQL may go on to every element. */
export function stopping({ test }: Callback): Callback['test'] {
  return (...args) => {
    const result = truthy(test(...args));
    return mayThrow(result.sql) ? decline('a search whose test can throw') : result;
  };
}

/** `some`, or `every`. Their tests are never null, so neither is their result. */
export function quantify(
  name: 'exists' | 'forall',
  list: Expression,
  test: Callback['test'],
): Expression {
  const { source, lambda, usesIndex } = iterate(list, test);
  if (!usesIndex) return predicate(callSql(name, [source, lambda]), [list]);
  const outcomes = sql`transform(${source}, ${lambda})`;
  return predicate(
    name === 'exists'
      ? sql`array_contains(${outcomes}, true)`
      : notSql(sql`array_contains(${outcomes}, false)`),
    [list],
  );
}
