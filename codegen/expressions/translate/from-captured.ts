import type { Captured } from '../../analysis/captured.js';
import { globalConstant } from '../operations/members.js';
import { literal } from '../primitives/scalar.js';
import type { Value } from './value.js';

/** A captured value as the translator sees it. */
export function fromCaptured(value: Captured): Value {
  if (value.kind === 'primitive') return literal(value.value);
  if (value.kind === 'date') return literal(new Date(value.time));
  const global = value.kind === 'global' ? globalConstant(value.path.join('.')) : undefined;
  return global ?? { kind: 'constant', value };
}

/** The other way round, for a literal such as `['a', 'b']` that is the same on every row. */
export function toCaptured(value: Value): Captured | undefined {
  if (value.kind === 'constant') return value.value;
  if (value.kind === 'expression') {
    if (!value.constant) return undefined;
    const { value: constant } = value.constant;
    return constant instanceof Date
      ? { kind: 'date', time: constant.getTime() }
      : { kind: 'primitive', value: constant };
  }
  if (value.kind !== 'shape' || value.present || value.label) return undefined;
  const members = new Map<string, Captured>();
  for (const part of value.parts) {
    const member = part.defined ? undefined : toCaptured(part.value);
    if (!member) return undefined;
    members.set(part.property, member);
  }
  return value.tuple
    ? { kind: 'array', items: [...members.values()] }
    : { kind: 'object', members };
}
