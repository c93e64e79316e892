import { isDeepStrictEqual } from 'node:util';
import type { OriginalColumn } from '../../../codegen/queries/job/node-step.js';
import { getOrInsert } from '../../../codegen/support/memoize.js';
import { nameKey, type Matches } from '../../../codegen/types/sample.js';
import type { ColumnBatch } from '../../rows/arrow/read-batches.js';
import { isRecord } from '../../rows/schema/check-value.js';

/** In a wide row of zeros each column equals every other, so only this many are followed. */
const MOST_CANDIDATES = 8;

/** A place in a result. */
interface Place {
  /** The originals that every value there has equalled. There is no list before the first value. */
  candidates?: number[];
  readonly inside: Map<string, Place>;
}

/** Watches which parts of one function's results still equal a value that Spark sent. */
export class OriginalMatcher {
  readonly #root: Place = { inside: new Map() };
  readonly #byName = new Map<string | undefined, number[]>();
  /** The originals whose type is worth keeping under any name. */
  readonly #typed: number[] = [];

  constructor(private readonly originals: readonly OriginalColumn[]) {
    for (const [position, { property, isPlain }] of originals.entries()) {
      if (!isPlain) this.#typed.push(position);
      if (property === undefined) continue;
      getOrInsert(this.#byName, nameKey(property), () => []).push(position);
    }
  }

  get matches(): Matches {
    return Object.fromEntries(matchesWithin(this.#root, []));
  }

  /** Takes in the results for the rows of a batch from `start` on. */
  add(results: readonly unknown[], batch: ColumnBatch, start: number): void {
    if (this.originals.length === 0) return;
    for (const [index, result] of results.entries()) {
      // The columns are read anew, since the function may have changed the copies that it got.
      const columns = new Map<number, unknown>();
      this.#visit(result, this.#root, undefined, position => {
        const { column = -1, path = [] } = this.originals[position] ?? {};
        if (!columns.has(column)) columns.set(column, batch.columns[column]?.(start + index));
        return path.reduce(propertyOf, columns.get(column));
      });
    }
  }

  #visit(
    value: unknown,
    place: Place,
    property: string | undefined,
    original: (position: number) => unknown,
  ): void {
    if (value === null || value === undefined) return;
    if (isRecord(value)) {
      for (const key of Object.keys(value)) {
        const inner = getOrInsert(place.inside, key, () => ({ inside: new Map() }));
        this.#visit(value[key], inner, key, original);
      }
      return;
    }
    const kept: number[] = [];
    for (const position of place.candidates ?? this.#likeliestFirst(property)) {
      if (isSame(value, original(position)) && kept.push(position) === MOST_CANDIDATES) break;
    }
    place.candidates = kept;
  }

  #likeliestFirst(property: string | undefined): number[] {
    const namesakes = this.#byName.get(nameKey(property)) ?? [];
    return [...namesakes, ...this.#typed.filter(position => !namesakes.includes(position))];
  }
}

function matchesWithin({ candidates, inside }: Place, path: string[]): [string, number[]][] {
  const inner = [...inside].flatMap(([key, place]) => matchesWithin(place, [...path, key]));
  return candidates ? [[JSON.stringify(path), candidates], ...inner] : inner;
}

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
