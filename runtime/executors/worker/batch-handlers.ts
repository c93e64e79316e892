import { serialize } from 'node:v8';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type { NodeOutput } from '../../../codegen/queries/job/node-step.js';
import { types, type DataType } from '../../../codegen/types/data-type.js';
import type { ColumnBatch } from '../../rows/arrow/read-batches.js';
import { writeBatch } from '../../rows/arrow/write-batch.js';
import { TypeMismatch } from '../../rows/schema/type-mismatch.js';
import type { Sample } from '../../session/payloads.js';
import { leavesPromisePending } from './event-loop.js';
import { OriginalMatcher } from './original-matcher.js';
import { resultTypeError, statedTypeError } from './result-type-error.js';
import type { RowCaller } from './row-caller.js';
import { finalizeType, isKnown, widen } from './sampled-type.js';
import type { Purpose, RowFunction, Task } from './task.js';

/** What a worker does with its rows. */
export interface BatchHandler {
  readonly reply: (batch: ColumnBatch) => Uint8Array | Promise<Uint8Array>;
  /** What it has to say after the last batch. */
  readonly report: () => Uint8Array;
}

const NOTHING = new Uint8Array(0);

/** `finish` is the function that a `forEach` has after those that are called for rows. */
export function batchHandler(
  { purpose, concurrency }: Task,
  callers: readonly RowCaller[],
  finish: RowFunction | undefined,
): BatchHandler {
  switch (purpose.kind) {
    case 'map':
      return {
        async reply(batch) {
          const results = concurrency
            ? await Promise.all(callers.map(caller => caller.callAwaited(batch, concurrency)))
            : callers.map(caller => caller.call(batch, 0, batch.length));
          return written(results, callers, purpose.outputs);
        },
        report: () => NOTHING,
      };
    case 'sample':
      return sampler(callers, purpose);
    case 'visit':
      return {
        async reply(batch) {
          for (const caller of callers) {
            await (concurrency ? caller.callAwaited(batch, concurrency) : visit(batch, caller));
          }
          return NOTHING;
        },
        report: () => serialize(finish?.()),
      };
  }
}

function written(
  results: readonly unknown[][],
  callers: readonly RowCaller[],
  outputs: readonly NodeOutput[],
): Uint8Array {
  try {
    return writeBatch(outputs, results);
  } catch (error) {
    if (!(error instanceof TypeMismatch)) throw error;
    const site = callers[error.column]?.site;
    throw (outputs[error.column]?.isSampled ? resultTypeError : statedTypeError)(error, site);
  }
}

interface Watched {
  readonly caller: RowCaller;
  readonly matcher: OriginalMatcher;
  type: DataType;
  known: boolean;
}

function sampler(
  callers: readonly RowCaller[],
  { leastRows, everyRow }: Extract<Purpose, { kind: 'sample' }>,
): BatchHandler {
  const watched = callers.map((caller): Watched => ({
    caller,
    matcher: new OriginalMatcher(caller.originals),
    type: types.null,
    known: false,
  }));
  let rows = 0;
  return {
    reply(batch) {
      for (let start = 0; start < batch.length; start += leastRows) {
        const end = Math.min(start + leastRows, batch.length);
        for (const each of watched) {
          if (each.known && rows >= leastRows && !everyRow) continue;
          const results = each.caller.call(batch, start, end);
          each.type = widened(each.type, each.caller, results);
          each.matcher.add(results, batch, start);
          each.known = isKnown(finalizeType(each.type));
        }
        rows += end - start;
      }
      return NOTHING;
    },
    report() {
      const sample: Sample = {
        rows,
        types: watched.map(each => each.type),
        matches: watched.map(each => each.matcher.matches),
        known: watched.map(each => each.known),
      };
      return Buffer.from(JSON.stringify(sample));
    },
  };
}

function widened(type: DataType, { site }: RowCaller, results: readonly unknown[]): DataType {
  try {
    return results.reduce<DataType>(widen, type);
  } catch (error) {
    throw resultTypeError(error, site);
  }
}

/** A callback that starts requests is stopped after this many rows, and not after a whole batch. */
const ROWS_PER_CHECK = 256;

async function visit(batch: ColumnBatch, { call, site }: RowCaller): Promise<void> {
  for (let start = 0, end = 1; start < batch.length; start = end, end += ROWS_PER_CHECK) {
    if (!(await leavesPromisePending(() => call(batch, start, Math.min(end, batch.length)))))
      continue;
    throw new TypesparkError(
      'FUNCTION_FAILED',
      'The callback of `forEach` left a promise pending, and nothing would wait for it. Use ' +
        '`forEachAsync`, and await it there.',
      { site },
    );
  }
}
