import type { CapturedFunction } from '../../../codegen/analysis/captured.js';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type {
  NodeFunction,
  NodeInput,
  SampleResults,
} from '../../../codegen/queries/job/node-step.js';
import { getOrInsert } from '../../../codegen/support/memoize.js';
import { holdsKind, types } from '../../../codegen/types/data-type.js';
import type { Sampled } from '../../../codegen/types/sample.js';
import { asGuess, asPartial, IncompleteSample, isPartial } from '../../../codegen/types/sample.js';
import type { Executors } from '../../executors/executors.js';
import type { ActionOptions } from '../../session/driver.js';

/** The last type that was found for each part of a lambda. The data may have changed since. */
const remembered = new WeakMap<CapturedFunction, Map<string, Sampled>>();

/** Finds the types of functions' results for one action. */
export class Sampler {
  #mayGuess: boolean;
  #hasGuessed = false;

  /** @param mayGuess Whether the action can start again, should a type prove too narrow. */
  constructor(
    private readonly executors: Pick<Executors, 'sample'>,
    private readonly options: ActionOptions,
    { mayGuess }: { readonly mayGuess: boolean },
  ) {
    this.#mayGuess = mayGuess;
  }

  readonly sample: SampleResults = async (input, functions) => {
    const known = this.#mayGuess ? recall(input, functions) : undefined;
    const options = { ...this.options, complete: !this.#mayGuess };
    const slots = known ?? (await this.executors.sample(input, functions, options));
    if (!known) remember(input, functions, slots);
    this.#hasGuessed ||= known !== undefined || slots.some(({ type }) => isPartial(type));
    return slots;
  };

  /** Whether a guess may be the cause of this error. If so, there are no more guesses. */
  stopGuessingAfter(error: unknown): boolean {
    const isMismatch = error instanceof TypesparkError && error.code === 'FUNCTION_RESULT_TYPE';
    if (!this.#hasGuessed || !(isMismatch || error instanceof IncompleteSample)) return false;
    this.#mayGuess = this.#hasGuessed = false;
    return true;
  }
}

function recall(input: NodeInput, functions: readonly NodeFunction[]): Sampled[] | undefined {
  const slots = functions.flatMap(
    (call, index) => remembered.get(call.lambda)?.get(keyOf(input, call, index)) ?? [],
  );
  return slots.length === functions.length ? slots : undefined;
}

function remember(
  input: NodeInput,
  functions: readonly NodeFunction[],
  slots: readonly Sampled[],
): void {
  for (const [index, call] of functions.entries()) {
    const [slot, key] = [slots[index], keyOf(input, call, index)];
    const own = getOrInsert(remembered, call.lambda, () => new Map<string, Sampled>());
    // A part sampled as only nulls compiles to a constant null, which would hide a later value.
    if (!slot || holdsKind(slot.type, 'null')) own.delete(key);
    else own.set(key, asGuess(slot));
  }
}

function keyOf({ fields }: NodeInput, call: NodeFunction, index: number): string {
  const { fn, item, columns, originals = [] } = call;
  const typeAt = (column: number): unknown => asPartial(fields[column]?.type ?? types.null);
  const compared = originals.map(({ column, path }) => [column, path]);
  return JSON.stringify([index, fn.source, item, columns.map(typeAt), compared]);
}
