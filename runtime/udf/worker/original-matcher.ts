import { isDeepStrictEqual } from 'node:util';
import type { OriginalColumn } from '../../../codegen/job/node-step.js';
import { looseName } from '../../../codegen/types/naming.js';
import type { Matches } from '../../../codegen/types/sample.js';
import type { ColumnBatch } from '../../arrow/read-batches.js';
import { isRecord } from '../../schema/check-value.js';

/** In a wide row of zeros each column equals every other, so only this many are followed. */
const MOST_CANDIDATES = 8;

/** Watches which parts of one function's results still equal a value that Spark sent. */
export class OriginalMatcher {
  readonly #candidates = new Map<string, number[]>();
  readonly #byName = new Map<string | undefined, number[]>();
  /** The originals whose type is worth keeping under any name. */
  readonly #typed: number[] = [];

  constructor(private readonly originals: readonly OriginalColumn[]) {
    for (const [position, { property, isPlain }] of originals.entries()) {
      if (!isPlain) this.#typed.push(position);
      if (property === undefined) continue;
      const key = nameKey(property);
      this.#byName.set(key, [...(this.#byName.get(key) ?? []), position]);
    }
  }

  get matches(): Matches {
    return Object.fromEntries(this.#candidates);
  }

  /** Takes in the results for the rows of a batch from `start` on. */
  add(results: readonly unknown[], batch: ColumnBatch, start: number): void {
    if (this.originals.length === 0) return;
    for (const [index, result] of results.entries()) {
      // The columns are read anew, since the function may have changed the copies that it got.
      const columns = new Map<number, unknown>();
      this.#visit(result, [], position => {
        const { column = -1, path = [] } = this.originals[position] ?? {};
        if (!columns.has(column)) columns.set(column, batch.columns[column]?.(start + index));
        return path.reduce(propertyOf, columns.get(column));
      });
    }
  }

  #visit(value: unknown, path: readonly string[], original: (position: number) => unknown): void {
    if (value === null || value === undefined) return;
    if (isRecord(value)) {
      for (const key of Object.keys(value)) this.#visit(value[key], [...path, key], original);
      return;
    }
    const key = JSON.stringify(path);
    const kept: number[] = [];
    for (const position of this.#candidates.get(key) ?? this.#likeliestFirst(path)) {
      if (isSame(value, original(position)) && kept.push(position) === MOST_CANDIDATES) break;
    }
    this.#candidates.set(key, kept);
  }

  #likeliestFirst(path: readonly string[]): number[] {
    const namesakes = this.#byName.get(nameKey(path.at(-1))) ?? [];
    return [...namesakes, ...this.#typed.filter(position => !namesakes.includes(position))];
  }
}

const nameKey = (property: string | undefined): string | undefined =>
  property && looseName(property);

function propertyOf(owner: unknown, key: string): unknown {
  return (owner as Record<string, unknown> | null | undefined)?.[key];
}

function isSame(a: unknown, b: unknown): boolean {
  return typeof a === 'object' ? isDeepStrictEqual(a, b) : Object.is(a, b);
}

/** What holds for the rows of several tasks together. */
export function mergeMatches(all: readonly Matches[]): Matches {
  const merged = new Map<string, readonly number[]>();
  for (const [path, positions] of all.flatMap(matches => Object.entries(matches))) {
    merged.set(path, merged.get(path)?.filter(each => positions.includes(each)) ?? positions);
  }
  return Object.fromEntries(merged);
}
