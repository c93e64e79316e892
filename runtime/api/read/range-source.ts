import type { ResolvedSource, Source } from '../../../codegen/queries/plan/source.js';
import { types } from '../../../codegen/types/data-type.js';
import { invalidArgument } from '../../support/arguments.js';

export function rangeSource(start: number, end: number, step: number): Source {
  const odd = [start, end, step].filter(number => !Number.isSafeInteger(number));
  if (odd.length > 0) throw invalidArgument('range', 'whole numbers', odd[0]);
  if (step === 0) throw invalidArgument('range', 'a step other than 0', step);
  const resolved: ResolvedSource = {
    label: 'range',
    fields: [{ name: 'value', property: 'value', type: types.long, nullable: false }],
    scalar: true,
    from: { query: `SELECT id AS value FROM range(${start}, ${end}, ${step})` },
  };
  return { resolve: () => Promise.resolve(resolved) };
}
