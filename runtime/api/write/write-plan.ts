import type { CapturedFunction } from '../../../codegen/analysis/captured.js';
import type { CompiledWrite } from '../../../codegen/queries/compile.js';
import type { Driver } from '../../session/driver.js';
import type { FileFormat } from '../../session/file-format.js';
import type { RunOptions } from '../actions/run-action.js';

/** What a write needs of a query. */
export interface Writable {
  readonly driver: Driver;
  /**
   * Compiles the query and hands it to `write`, which may be called again if `isRepeatable`.
   *
   * @internal
   */
  compile<Result>(
    partitionBy: readonly CapturedFunction[],
    options: RunOptions,
    write: (query: CompiledWrite) => Promise<Result>,
  ): Promise<Result>;
}

/** Where rows go, as the user spelled it. */
export type WriteTarget =
  { readonly format: FileFormat; readonly path: string } | { readonly table: string };

/** Everything that was said about a write before it started. */
export interface WritePlan {
  readonly query: Writable;
  readonly target: WriteTarget;
  readonly mode: 'create' | 'overwrite' | 'append';
  readonly partitionBy: readonly CapturedFunction[];
  readonly header: boolean;
  readonly escapeFormulas: boolean;
}
