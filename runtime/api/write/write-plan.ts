import type { CapturedFunction } from '../../../codegen/analysis/captured.js';
import type { Plan } from '../../../codegen/queries/plan/plan.js';
import type { FileFormat } from '../../session/file-format.js';
import type { QueryContext } from '../actions/query-context.js';
import type { FormatWriteOptions, JdbcWriteOptions } from '../files/source-options.js';

/** What a write needs of a query. */
export interface Writable {
  readonly session: QueryContext;
  readonly plan: Plan;
}

/** Where rows go, as the user spelled it. */
export type WriteTarget =
  | { readonly format: FileFormat | 'text'; readonly path: string }
  | { readonly table: string }
  | { readonly delta: string }
  | { readonly jdbc: JdbcWriteOptions }
  | { readonly sink: FormatWriteOptions; readonly name: string };

/** Everything that was said about a write before it started. */
export interface WritePlan {
  readonly query: Writable;
  readonly target: WriteTarget;
  readonly mode: 'create' | 'overwrite' | 'append';
  readonly partitionBy: readonly CapturedFunction[];
  readonly compression?: string;
  readonly provider?: string;
  readonly buckets?: { readonly count: number; readonly key: CapturedFunction };
  readonly header: boolean;
  readonly escapeFormulas: boolean;
}
