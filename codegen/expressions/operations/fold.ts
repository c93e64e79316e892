import type { Primitive } from '../../analysis/captured.js';
import { mayBeNullish } from '../ir/absence.js';
import type { Expression } from '../ir/expression.js';
import type { Operand } from '../ir/operand.js';
import { literal } from '../primitives/scalar.js';

/**
 * Constant folding: runs an operation now if all its operands are constants, so that
 * `cutoff.getTime() - DAY` is a literal that Parquet can filter by. It does not fold a missing
 * value, nor an operation that throws, since no row may reach it.
 */
export function fold(
  operands: readonly Operand[],
  operation: (...values: never[]) => unknown,
): Expression | undefined {
  const constants = operands.map(operand =>
    operand.kind === 'expression' && (!operand.nullable || mayBeNullish(operand))
      ? operand.constant
      : undefined,
  );
  if (!constants.every(constant => constant !== undefined)) return undefined;
  const values = constants.map(constant => constant.value);
  let result: unknown;
  try {
    result = operation(...(values as never[]));
  } catch {
    return undefined;
  }
  return isScalar(result) ? literal(result) : undefined;
}

function isScalar(value: unknown): value is Primitive | Date {
  return value instanceof Date || !['object', 'function', 'symbol'].includes(typeof value);
}
