import type { CapturedFunction } from '../../analysis/captured.js';
import type { Job } from '../job/job.js';
import type { JoinKeys, SourcePlan } from '../plan/plan.js';

/** A change to the rows of a table, as the user said it. */
export interface Change {
  readonly table: SourcePlan;
  /** For a merge: the rows that are matched with those of the table, which is the left side. */
  readonly source?: (JoinKeys & { readonly isUpsert: boolean }) | undefined;
  /** For each row, the first that applies is carried out. */
  readonly clauses: readonly Clause[];
}

export interface Clause {
  readonly action: 'update' | 'delete' | 'insert';
  readonly condition?: CapturedFunction | undefined;
  /** Gives the new row, or the properties to change. */
  readonly values?: CapturedFunction | undefined;
}

/** The parts of a MERGE, or with no `job`, of an UPDATE or a DELETE. All strings are SQL but `column`. */
export interface CompiledChange {
  /** Gives the source, which has no column name in common with the table. */
  readonly job: Job | null;
  readonly on: string | null;
  readonly clauses: readonly {
    readonly action: Clause['action'];
    readonly when: string | null;
    /** Where a value has a `when` that does not hold, the column stays as it is. */
    readonly values: readonly {
      readonly column: string;
      readonly value: string;
      readonly when: string | null;
    }[];
  }[];
  /** Whether the source may give other rows if it is computed again. */
  readonly varies: boolean;
}
