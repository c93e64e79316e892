import type { Change } from '../../../codegen/queries/changes/change.js';
import { compileChange } from '../../../codegen/queries/changes/compile-change.js';
import { jobCall } from '../../session/calls.js';
import type { QueryContext } from '../actions/query-context.js';
import type { Work } from '../write/deferred-write.js';

/** A table that can be changed. */
export interface Target extends Pick<Change, 'table'> {
  readonly session: QueryContext;
  readonly name: readonly string[];
}

export function changeWork({ session, name, table }: Target, change: Omit<Change, 'table'>): Work {
  return {
    session,
    // It is one transaction.
    isRepeatable: true,
    call: async host =>
      jobCall('changes.apply', { ...(await compileChange({ ...change, table }, host)), name }),
  };
}
