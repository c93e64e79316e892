import type { CapturedFunction } from '../../analysis/captured.js';
import { TypesparkError } from '../../errors/typespark-error.js';
import { expression, type Expression } from '../../expressions/ir/expression.js';
import { caseSql, NULL } from '../../expressions/primitives/build.js';
import { failure } from '../../expressions/primitives/failure.js';
import { filterSql, isNull, logical, not } from '../../expressions/primitives/logic.js';
import { literal } from '../../expressions/primitives/scalar.js';
import { toExpression, toShape, withIntegers } from '../../expressions/translate/shape.js';
import {
  isNullValue,
  type Data,
  type Part,
  type Shape,
} from '../../expressions/translate/value.js';
import { types, type Field } from '../../types/data-type.js';
import { findField, suggestFields } from '../../types/find-field.js';
import type { Clause } from './change.js';

/** A new value for a column of the table. */
export interface Assignment {
  readonly field: Field;
  readonly value: Expression;
  /** Set when only some rows get it. */
  readonly when: Expression | undefined;
}

const NO_OBJECT = failure(
  'INVALID_ROW',
  'The function of an update or insert gave null for a row, so nothing was changed. Return an object, and choose the rows with the condition.',
);

/** What the result of a clause's function sets. A key that an update leaves out changes nothing. */
export function assignmentsOf(
  result: Data,
  action: Clause['action'],
  fields: readonly Field[],
  site: CapturedFunction,
): Assignment[] {
  const refuse = (problem: string): never => {
    throw new TypesparkError('SCHEMA_MISMATCH', `Nothing was changed: ${problem}`, { site });
  };
  const shape = isNullValue(result) ? noObject(fields) : toShape(withIntegers(result));
  if (!shape || shape.tuple || shape.parts.length === 0) {
    return refuse(
      `the function of \`${action}\` must give an object, with a property for each column to set.`,
    );
  }
  const assignments = new Map<Field, Assignment>();
  for (const part of shape.parts) {
    const field =
      fields.find(({ property }) => property === part.property) ??
      fields.find(({ name }) => name === part.name) ??
      findField(fields, part.property, site) ??
      refuse(
        `the table has no column for \`${part.property}\`. ${suggestFields(fields, part.property)}`,
      );
    if (assignments.has(field)) refuse(`two properties mean the column \`${field.name}\`.`);
    const when = action === 'update' ? whenGiven(part, refuse) : undefined;
    assignments.set(field, { field, value: toExpression(part.value), when });
  }
  const missing = fields.filter(field => !assignments.has(field));
  if (action === 'insert' && missing.length > 0) {
    const names = missing.map(({ property }) => `\`${property}\``).join(', ');
    refuse(`a new row has nothing for ${names}. Give each column a value, or null.`);
  }
  return [...assignments.values()].map((each, index) =>
    index === 0 ? requiring(shape.present, each) : each,
  );
}

/** A function in Node that saw no rows gives a null too, so it is an error only for some row. */
function noObject(fields: readonly Field[]): Shape {
  const parts = fields.map(({ name, property }) => ({ name, property, value: NULL }));
  return { kind: 'shape', parts, present: literal(false) };
}

function requiring(present: Expression | undefined, assignment: Assignment): Assignment {
  if (!present) return assignment;
  const checked = ({ sql, type }: Expression): Expression =>
    expression(caseSql([[filterSql(present), sql]], NO_OBJECT), type, true);
  const { value, when } = assignment;
  return when
    ? { ...assignment, when: checked({ ...when, type: types.boolean }) }
    : { ...assignment, value: checked(value) };
}

function whenGiven(
  { defined, nullMeans, value, property }: Part,
  refuse: (problem: string) => never,
): Expression | undefined {
  if (nullMeans === 'absentOrNull') {
    refuse(
      `\`${property}\` is null in some results from Node and left out of others, which Spark cannot ` +
        "tell apart. Give it on every row, with the row's own value where it is to stay.",
    );
  }
  const hasValue = nullMeans && not(isNull(toExpression(value)));
  return defined && hasValue ? logical('&&', defined, hasValue) : (defined ?? hasValue);
}
