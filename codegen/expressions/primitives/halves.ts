/** Ways to run an operation on strings that may hold half a surrogate pair. See `units.ts`. */
import { expression, type Expression, type Paths } from '../ir/expression.js';
import { allOf, caseSql } from './build.js';
import { mayThrow } from './failure.js';
import {
  eachString,
  fromUnits,
  holdsText,
  isAscii,
  joinUnits,
  splitUnits,
  toUnits,
} from './units.js';

export type Operation = (...operands: Expression[]) => Expression;

/** Runs an operation that counts positions in its operands. */
export function byPosition(
  operands: readonly Expression[],
  operation: Operation,
  onUnits: Operation = operation,
): Expression {
  if (operands.every(operand => operand.narrow)) {
    const result = operation(...operands);
    return { ...result, narrow: result.type.kind === 'string' };
  }
  return bothWays(operands, operation, onUnits) ?? fromUnits(onUnits(...operands.map(toUnits)));
}

/** Runs an operation that compares or joins text, on unit forms only if there may be halves. */
export function withHalves(
  operands: readonly Expression[],
  operation: Operation,
  onUnits: Operation = operation,
): Expression {
  const hasHalves = operands.some(operand => operand.units);
  return hasHalves ? byPosition(operands, operation, onUnits) : operation(...operands);
}

/** Runs an operation that only moves text about, and keeps the unit form beside its result. */
export function keepingHalves(operands: readonly Expression[], operation: Operation): Expression {
  if (!operands.some(operand => operand.units)) return operation(...operands);
  const result = operation(
    ...operands.map(operand => ({ ...operand, units: undefined, paths: undefined })),
  );
  if (!holdsText(result.type)) return result;
  const chained =
    result.type.kind === 'string' ? bothWays(operands, operation, operation) : undefined;
  return chained ?? { ...result, units: operation(...operands.map(toUnits)).sql };
}

/** One test for ASCII, which chooses between the plain operation and all the conversions. */
function bothWays(
  operands: readonly Expression[],
  operation: Operation,
  onUnits: Operation,
): Expression | undefined {
  // The test comes first, even for rows on which JavaScript would skip an operand.
  if (operands.some(operand => mayThrow(operand.sql))) return undefined;
  const all = operands.map(pathsOf);
  if (!all.every(paths => paths !== undefined)) return undefined;
  const sources = [...new Set(all.flatMap(paths => paths.sources))];
  const plain = operation(...all.map(paths => paths.plain));
  const wide = onUnits(...all.map(paths => paths.wide));

  const test = allOf(sources.map(isAscii));
  const chosen = expression(
    caseSql([[test, plain]], eachString(wide, joinUnits)),
    plain.type,
    plain.nullable,
  );
  if (!holdsText(plain.type)) return { ...chosen, bounds: plain.bounds };
  const paths = plain.type.kind === 'string' ? { sources, plain, wide } : undefined;
  return { ...chosen, units: caseSql([[test, plain]], wide.sql), paths };
}

function pathsOf(value: Expression): Paths | undefined {
  const { paths, narrow, type, nullable } = value;
  if (paths) return paths;
  if (narrow || (value.constant && nullable) || !holdsText(type))
    return { sources: [], plain: value, wide: value };
  if (type.kind !== 'string' || value.units || value.constant) return undefined;
  return {
    sources: [value.sql],
    plain: value,
    wide: expression(splitUnits(value.sql), type, nullable),
  };
}
