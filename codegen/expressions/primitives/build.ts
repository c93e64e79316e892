import { sqlString } from '../../sql/escape.js';
import { callSql, infix, isSql, joinSql, raw, sql, type Sql, type SqlPart } from '../../sql/sql.js';
import { types, type DataType } from '../../types/data-type.js';
import { expression, type Expression } from '../ir/expression.js';

/** A chain is extended in place up to this many parts. Copying longer ones would be quadratic. */
const LONGEST_FLAT_CHAIN = 32;

/** A missing value. JavaScript's own `null` and `undefined` come from `literal`. */
export const NULL: Expression = {
  ...expression(raw('NULL'), types.null, true),
  constant: { value: null },
};

/** A string literal. */
export function quoted(text: string): Sql {
  return raw(sqlString(text));
}

/** A value that is null when one of its operands is, as most SQL operators make it. */
export function derived(value: Sql, type: DataType, operands: readonly Expression[]): Expression {
  return expression(
    value,
    type,
    operands.some(operand => operand.nullable),
  );
}

/** A call of a Spark function that gives null for null. */
export function call(name: string, args: readonly Expression[], type: DataType): Expression {
  return derived(callSql(name, args), type, args);
}

export type Branch = readonly [when: SqlPart, then: SqlPart];

/** `CASE WHEN … END`, or just `otherwise` when there are no branches. */
export function caseSql(branches: readonly Branch[], otherwise?: Sql): Sql {
  if (branches.length === 0 && otherwise) return otherwise;
  const clauses = branches.flatMap(([when, then]) => sql` WHEN ${when} THEN ${then}`.parts);
  const last = otherwise === undefined ? [] : sql` ELSE ${otherwise}`.parts;
  return { parts: ['CASE', ...clauses, ...last, ' END'].filter(part => part !== ''), loose: false };
}

export function isNullSql(value: SqlPart): Sql {
  return infix`${value} IS NULL`;
}

export function isNotNullSql(value: SqlPart): Sql {
  return infix`${value} IS NOT NULL`;
}

export function allOf(conditions: readonly Sql[]): Sql {
  return chain('AND', conditions) ?? raw('true');
}

export function anyOf(conditions: readonly Sql[]): Sql {
  return chain('OR', conditions) ?? raw('false');
}

function chain(operator: string, operands: readonly Sql[]): Sql | undefined {
  if (operands.length < 2) return operands[0];
  const flat = operands.flatMap(operand =>
    operand.parts[1] === ` ${operator} ` && operand.parts.length < LONGEST_FLAT_CHAIN
      ? operand.parts.filter(isSql)
      : [operand],
  );
  return joinSql(operator, flat);
}

/** The arguments of a call that `callSql` made with this name. */
export function argumentsOf(name: string, { parts }: Sql): Sql[] | undefined {
  const punctuation = [`${name}(`, ', ', ')'];
  const isCall =
    parts[0] === `${name}(` &&
    parts.every(part => typeof part !== 'string' || punctuation.includes(part));
  return isCall ? parts.filter(isSql) : undefined;
}

/** Makes some SQL give null for a null operand, where it would give something else. */
export function nullIfAnyNull(operands: readonly Expression[], value: Expression): Expression {
  const present = operands.filter(operand => operand.nullable).map(isNotNullSql);
  if (present.length === 0) return value;
  const guarded = expression(caseSql([[allOf(present), value]]), value.type, true);
  return { ...guarded, bounds: value.bounds };
}

/** Whether some piece of this SQL passes a test. */
export function someSql(root: Sql, test: (piece: Sql) => boolean): boolean {
  const pieces = new Set([root]);
  for (const piece of pieces) {
    if (test(piece)) return true;
    for (const child of piece.parts.filter(isSql)) pieces.add(child);
  }
  return false;
}
