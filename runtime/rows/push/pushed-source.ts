import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type { ResolvedSource, Source } from '../../../codegen/queries/plan/source.js';
import type { Driver } from '../../session/driver.js';
import { abortable, throwIfAborted } from '../../support/abort.js';
import { batchSizeOf } from '../results/batch-size.js';
import type { Schema } from '../schema/schema.js';
import { slotOfSchema } from '../schema/slot-of-schema.js';
import { batchesOf } from './batches-of.js';
import { sendRows } from './send-rows.js';

/**
 * What `push` takes.
 *
 * @example
 * spark.push(rows, { schema: t.object({ id: t.int }), batchSize: 500 });
 */
export interface PushOptions<T> {
  /** The type of each row. Without it, types are inferred from all the rows. */
  readonly schema?: Schema<T> | undefined;
  /** The most rows that are held in memory at a time: 10,000 unless set. */
  readonly batchSize?: number | undefined;
}

interface Sending {
  readonly result: Promise<ResolvedSource>;
  readonly stop: AbortController;
  waiting: number;
}

/** Rows that are sent when the first action asks for them. Actions that overlap share the send. */
export function pushedSource<T>(
  driver: Driver,
  rows: Iterable<T> | AsyncIterable<T>,
  options: PushOptions<T> = {},
): Source {
  requireIterable(rows);
  const batchSize = batchSizeOf(options);
  const declared = options.schema === undefined ? undefined : slotOfSchema(options.schema);
  // Any other iterable may resume where it stopped, and a second try would then send only the rest.
  const canRestart = Array.isArray(rows) || rows instanceof Set || rows instanceof Map;
  let sending: Sending | undefined;

  const start = (): Sending => {
    const stop = new AbortController();
    const result = sendRows(driver, batchesOf(rows, batchSize), declared, stop.signal);
    return { result, stop, waiting: 0 };
  };

  return {
    async resolve({ signal }) {
      throwIfAborted(signal);
      const current = (sending ??= start());
      current.waiting++;
      try {
        return await abortable(current.result, signal);
      } catch (error) {
        const othersGoOn = signal?.aborted === true && current.waiting > 1;
        if (!othersGoOn) {
          current.stop.abort(interrupted());
          if (canRestart && sending === current) sending = undefined;
        }
        throw error;
      } finally {
        current.waiting--;
      }
    },
  };
}

function requireIterable(rows: unknown): void {
  const isObject = typeof rows === 'object' && rows !== null;
  if (isObject && (Symbol.iterator in rows || Symbol.asyncIterator in rows)) return;
  throw new TypesparkError(
    'INVALID_ARGUMENT',
    'push takes an array, an iterable or an async iterable of rows. ' +
      'Await a promise, call a generator function, and put a single row in an array.',
  );
}

function interrupted(): TypesparkError {
  return new TypesparkError(
    'ABORTED',
    'An earlier action was aborted while it sent these rows, and an iterator cannot be read ' +
      'twice. Call push again with a new one.',
  );
}
