import type { CapturedFunction } from '../analysis/captured.js';
import { propertiesRead } from '../analysis/property-names.js';
import { isColumnOf } from '../expressions/translate/shape.js';
import type { Data } from '../expressions/translate/value.js';
import type { Field } from '../types/data-type.js';
import { Spellings } from '../types/spellings.js';
import type { Plan } from './plan/plan.js';

/** The fields of a query's result, each with the spellings that the query's lambdas use for it. */
export function fetchedFields(plan: Plan, row: Data, fields: readonly Field[]): Field[] {
  const spellings = new Spellings(lambdasOf(plan).flatMap(propertiesRead));
  // A property that a lambda made, as in `{ name: o.Name }`, has only the spelling that it was given.
  const isColumn = (index: number): boolean =>
    row.kind === 'shape' && !row.present && isColumnOf(row, row.parts[index]);
  return spellings
    .addTo(fields)
    .map((field, index) => (isColumn(index) ? field : { ...field, aliases: undefined }));
}

function lambdasOf(root: Plan): CapturedFunction[] {
  const plans = new Set([root]);
  for (const plan of plans) {
    if ('input' in plan) plans.add(plan.input);
    if ('other' in plan) plans.add(plan.other);
  }
  return [...plans].flatMap(plan => {
    const window = plan.kind === 'window' ? plan.window : { partitionBy: [], orderBy: [] };
    const own = Object.values(plan).filter(isLambda);
    return [...own, ...window.partitionBy, ...window.orderBy.map(({ key }) => key)];
  });
}

function isLambda(value: unknown): value is CapturedFunction {
  return (
    typeof value === 'object' && value !== null && 'kind' in value && value.kind === 'function'
  );
}
