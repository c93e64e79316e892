import type { Naming } from '../../codegen/types/naming.js';
import type { Action, Call, ResultOf } from './calls.js';

/**
 * What every call that waits on Spark takes.
 *
 * @example
 * await orders.count({ signal: AbortSignal.timeout(60_000) });
 */
export interface ActionOptions {
  /** Aborting it rejects the call and stops the Spark job. */
  readonly signal?: AbortSignal | undefined;
}

/** A Spark session, whatever the transport. Everything reaches Spark through one of these. */
export interface Driver {
  readonly naming: Naming;
  /** Where a relative path starts: set with the built-in server, absent on any other. */
  readonly workingDirectory: string | undefined;

  /** Runs one operation, exactly once, and gives what it returned. */
  call<Name extends Action>(call: Call<Name>, options?: ActionOptions): Promise<ResultOf<Name>>;

  /**
   * Stages a file on the cluster unless the session has it, in which case `content` is not called.
   * One name must always mean the same bytes.
   */
  upload(
    name: string,
    content: () => Uint8Array | Promise<Uint8Array>,
    options?: ActionOptions,
  ): Promise<void>;

  /** Frees things on the driver in the background. It never fails, even after `close`. */
  release(calls: readonly Call[]): void;

  /** The same within a few seconds, in one statement with whatever else is let go meanwhile. */
  releaseLater(calls: readonly Call[]): void;

  /** Releases this at `close` if the session outlives that, unless the result is called first. */
  releaseAtClose(call: Call): () => void;

  /** Makes `close` wait for this work, which may go on calling the driver until it settles. */
  track(work: Promise<unknown>): void;

  close(options?: ActionOptions): Promise<void>;
}
