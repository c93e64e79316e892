import type { CapturedFunction } from '../../../codegen/analysis/captured.js';
import { compose } from '../../../codegen/analysis/compose.js';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { captureLambda } from '../../snapshot/capture-lambda.js';
import { markUnusable } from '../../snapshot/values/marks.js';
import { invalidArgument } from '../../support/arguments.js';
import type { Query } from './query.js';

/**
 * Rows sorted into cases. `Rows` lists the row type of each case, the default case last.
 *
 * @example
 * await orders.cases(o => o.amount > 1000).forEachCase(
 *   large => large.writeParquet('out/large'),
 *   rest => rest.writeParquet('out/rest'),
 * );
 */
export class Cases<T, Rows extends readonly unknown[] = T[]> {
  readonly #source: Query<T>;
  readonly #predicates: readonly CapturedFunction[];
  /** For each `selectCase` so far, the selector of each case. */
  readonly #selections: readonly (readonly CapturedFunction[])[];

  /** @internal */
  constructor(
    source: Query<T>,
    predicates: readonly CapturedFunction[],
    selections: readonly (readonly CapturedFunction[])[] = [],
  ) {
    if (predicates.length === 0) throw invalidArgument('cases', 'at least one predicate', []);
    this.#source = source;
    this.#predicates = predicates;
    this.#selections = selections;
  }

  /**
   * Makes new rows, with a function for each case and then one for the default case.
   *
   * @example
   * orders.cases(o => o.amount > 1000).selectCase(o => o.amount * 0.9, o => o.amount);
   */
  selectCase<Next extends readonly unknown[]>(
    ...selectors: {
      [I in keyof Next]: (row: I extends keyof Rows ? Rows[I] : Rows[number]) => Next[I];
    }
  ): Cases<T, Next> {
    this.#expect('selectCase', selectors.length === this.#predicates.length + 1, selectors.length);
    const captured = selectors.map(selector => captureLambda(selector));
    return new Cases(this.#source, this.#predicates, [...this.#selections, captured]);
  }

  /**
   * Gives each callback, in turn and in this process, the query of its case. The callback for the
   * default case may be left out. The source is computed once, and released when all are done.
   *
   * @example
   * await orders.cases(o => o.amount < 0).forEachCase(refunds => refunds.writeJson('out/refunds'));
   */
  async forEachCase(
    ...callbacks: { [I in keyof Rows]?: (query: Query<Rows[I]>) => unknown }
  ): Promise<void> {
    this.#expect('forEachCase', callbacks.length <= this.#predicates.length + 1, callbacks.length);
    const writes: Promise<void>[] = [];
    const tagged = this.#tagged()
      .cache()
      .reportingWrites(over => writes.push(over));
    try {
      for (const [index, callback] of callbacks.entries()) {
        const rows = tagged
          .followedBy({ kind: 'where', predicate: compose(`tagged => tagged.index === ${index}`) })
          .followedBy({ kind: 'select', selector: compose('tagged => tagged.row') });
        const selectors = this.#selections.flatMap(selection => selection[index] ?? []);
        await callback?.(
          selectors.reduce(
            (query, selector) => query.followedBy({ kind: 'select', selector }),
            rows,
          ),
        );
      }
    } finally {
      // A write that its callback did not await still reads the cached rows.
      await Promise.all(writes);
      tagged.unpersist();
    }
  }

  /**
   * The rows of all cases as one query, each as its case's `selectCase` made it.
   *
   * @example
   * orders.cases(o => o.amount > 1000).selectCase(() => 'large', () => 'small').allCases();
   */
  allCases(): Query<Rows[number]> {
    if (this.#selections.length === 0) return this.#source as Query<Rows[number]>;
    const result = (index: number): string =>
      this.#selections.reduce((row, _, step) => `f${step}_${index}(${row})`, 'tagged.row');
    const choices = this.#predicates.map(
      (_, index) => `tagged.index === ${index} ? ${result(index)} : `,
    );
    const selector = compose(
      `tagged => ${choices.join('')}${result(choices.length)}`,
      this.#selections.flatMap((selection, step) =>
        selection.map((f, index) => [`f${step}_${index}`, f] as const),
      ),
      this.#selections[0]?.[0],
    );
    return this.#tagged().followedBy({ kind: 'select', selector });
  }

  /**
   * The rows as they were before `cases`.
   *
   * @example
   * orders.cases(o => o.amount > 1000).unCase();
   */
  unCase(): Query<T> {
    return this.#source;
  }

  /** Each row beside the number of its case. */
  #tagged(): Query<unknown> {
    const choices = this.#predicates.map((_, index) => `p${index}(row) ? ${index} : `);
    const selector = compose(
      `row => ({ row, index: ${choices.join('')}${choices.length} })`,
      this.#predicates.map((predicate, index) => [`p${index}`, predicate]),
      this.#predicates[0],
    );
    return this.#source.followedBy({ kind: 'select', selector });
  }

  #expect(method: string, isRightCount: boolean, given: number): void {
    if (isRightCount) return;
    throw new TypesparkError(
      'INVALID_ARGUMENT',
      `\`${method}\` was given ${given} functions for ${this.#predicates.length + 1} cases. ` +
        'Give one for each predicate, then one for the default case.',
    );
  }
}

markUnusable(Cases.prototype, 'a query');
