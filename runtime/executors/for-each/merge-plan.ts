import { analyzeWrites } from '../../../codegen/analysis/effects/analyze-writes.js';
import { mergeValues } from '../../../codegen/analysis/effects/merges.js';
import { isSamePlace } from '../../../codegen/analysis/effects/trace.js';
import { unmergeableWrite } from '../../../codegen/analysis/effects/unmergeable-write.js';
import type { MergedWrite, OutsideWrite } from '../../../codegen/analysis/effects/write.js';
import type { Report } from '../../../codegen/node-steps/module/encoded.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { cellOf, type Cell } from './cell.js';

/** What a `forEach` callback changes, and the way back to each place that it accumulates into. */
export class MergePlan {
  readonly writes: readonly OutsideWrite[];
  /** One write for each place. */
  readonly merged: readonly MergedWrite[];
  readonly #targets: readonly { readonly write: MergedWrite; readonly cell: Cell }[];

  constructor(snapshot: Snapshot) {
    this.writes = analyzeWrites(snapshot.fn);
    for (const write of this.writes) {
      if (write.kind === 'refused') throw unmergeableWrite(write, write.reason);
    }
    this.merged = this.writes
      .filter(write => write.kind === 'merged')
      .filter(
        (write, index, all) =>
          all.findIndex(({ place }) => isSamePlace(place, write.place)) === index,
      );
    this.#targets = this.merged.map(write => ({ write, cell: cellOf(write, snapshot) }));
  }

  /**
   * Folds the tasks' reports into the values that the places have now, so that whatever changed them
   * while the job ran still counts. Either all of them change or none does.
   */
  apply(reports: readonly Report[]): void {
    const entries = reports.flat();
    const results = this.#targets.map(({ write, cell }, position) => {
      const parts = entries.filter(([place]) => place === position).map(([, part]) => part);
      return { cell, value: parts.reduce((total, part) => fold(write, total, part), cell.get()) };
    });
    for (const { cell, value } of results) cell.set(value);
  }
}

function fold(write: MergedWrite, total: unknown, part: unknown): unknown {
  if (write.merge === 'sum' && typeof total !== typeof part) {
    throw unmergeableWrite(
      write,
      `\`${write.name}\` is a ${typeof total} here but became a ${typeof part} on the cluster, so ` +
        'nothing was merged. Convert what you add to it, for example with `Number(…)`.',
    );
  }
  return mergeValues(write.merge, total, part);
}
