import type { CapturedFunction } from '../../codegen/capture/captured.js';
import type { CompiledQuery } from '../../codegen/job/job.js';
import type { ResolveOptions } from '../../codegen/job/source.js';
import type { Driver } from '../driver/driver.js';
import type { FileFormat } from '../files/file-format.js';

/** What a write needs of a query. */
export interface Writable {
  readonly driver: Driver;
  compile(
    partitionBy: CapturedFunction[],
    options: ResolveOptions,
  ): Promise<CompiledQuery & { readonly partitionColumns: readonly string[] }>;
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
