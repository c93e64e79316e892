import type { CapturedFunction } from '../../codegen/capture/captured.js';
import type { NodeFunction, NodeInput } from '../../codegen/job/node-step.js';
import { holdsKind, type Slot } from '../../codegen/types/data-type.js';
import type { ActionOptions } from '../driver/driver.js';
import type { Session } from './session.js';

const sampled = new WeakMap<CapturedFunction, Map<string, Slot>>();

/** A lambda is sampled by its first action only, unless that showed no more than nulls. */
export async function sampleOnce(
  { executors }: Session,
  input: NodeInput,
  functions: readonly NodeFunction[],
  options: ActionOptions,
): Promise<Slot[]> {
  const keyOf = ({ fn, columns }: NodeFunction, index: number): string =>
    JSON.stringify([index, fn.source, columns.map(column => input.fields[column]?.type)]);
  const known = functions.flatMap(
    (call, index) => sampled.get(call.lambda)?.get(keyOf(call, index)) ?? [],
  );
  if (known.length === functions.length) return known;

  const slots = await executors.sample(input, functions, options);
  functions.forEach((call, index) => {
    const slot = slots[index];
    if (!slot || holdsKind(slot.type, 'null')) return;
    sampled.set(
      call.lambda,
      (sampled.get(call.lambda) ?? new Map<string, Slot>()).set(keyOf(call, index), slot),
    );
  });
  return slots;
}
