import type { TypesparkError } from '../../../codegen/errors/typespark-error.js';

/**
 * What `onEvent` hears. More kinds may be added, so ignore those that you do not know.
 *
 * @example
 * const onEvent = (event: SparkEvent) => {
 *   if (event.kind === 'statement') console.log(event.milliseconds, event.sql);
 * };
 */
export type SparkEvent =
  | {
      /** The session is starting, is ready for queries, or could not be started. */
      readonly kind: 'session';
      readonly state: 'starting' | 'ready' | 'failed';
      /** Since it was asked for. */
      readonly milliseconds: number;
    }
  | {
      /** A statement is still running. */
      readonly kind: 'progress';
      readonly operation: string;
      readonly sql: string | undefined;
      readonly milliseconds: number;
      /** The share of its tasks that are done. It can fall, as Spark plans more of them. */
      readonly fraction: number;
    }
  | {
      /** A statement has ended. */
      readonly kind: 'statement';
      /** A label for people, such as `results.collect`. Releases may change it. */
      readonly operation: string;
      /** Absent from statements that run no query, such as one that fetches a page. */
      readonly sql: string | undefined;
      /** From sending it to having its result, without any wait behind other calls. */
      readonly milliseconds: number;
      readonly error: TypesparkError | undefined;
    };

/** What `onEvent` takes. */
export type Listener = (event: SparkEvent) => void;
