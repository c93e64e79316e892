// What a program must give, found by calling it here.

import { isDeepStrictEqual } from 'node:util';
import { areStrict, lambdasOf } from './compile.js';
import { sourceOf, type Program } from './programs.js';
import type { Row } from './rows.js';

export interface Case {
  readonly program: Program;
  /** The result for each row, by its id. For a filter, whether it keeps the row. */
  readonly expected: readonly unknown[];
}

type Entry = [key: string, value: unknown];

/** A deep copy, with `nothing` for each null and `undefined`, and the properties that `keeps` picks. */
function copy(
  value: unknown,
  nothing: null | undefined,
  keeps: (entry: Entry) => boolean,
): unknown {
  if (value == null) return nothing;
  if (Array.isArray(value)) return Array.from(value, item => copy(item, nothing, keeps));
  if (typeof value !== 'object') return value;
  if (value instanceof Date || value instanceof Map) return structuredClone(value);
  const entries = Object.entries(value).filter(keeps);
  return Object.fromEntries(entries.map(([key, part]) => [key, copy(part, nothing, keeps)]));
}

/** A result makes no difference between null, `undefined` and an absent key. */
export const asResult = (value: unknown): unknown => copy(value, null, ([, part]) => part != null);

export const hasMissingValue = (value: unknown): boolean =>
  value === null || (typeof value === 'object' && Object.values(value).some(hasMissingValue));

export const tellsNullFromUndefined = (program: Program): boolean =>
  sourceOf(program).includes('/* exact */');

const asNull = (_key: string, value: unknown): unknown => value ?? null;

/** The programs that compile, do not throw and return something, with their results. */
export function casesOf(programs: readonly Program[], rows: readonly Row[]): Case[] {
  const isStrict = areStrict(programs.map(sourceOf));
  const valid = programs.filter((_, index) => isStrict[index]);
  const sources = valid.map(program => sourceOf(program).replace(/\/\*\+(.*?)\*\//g, '$1'));
  return lambdasOf(sources, { asNull }).flatMap((f, index) => {
    const program = valid[index];
    const finish = program.method === 'where' ? Boolean : asResult;
    try {
      const expected = rows.map(row => finish(f(copy(row, undefined, () => true))));
      return expected.every(result => isDeepStrictEqual(result, {})) ? [] : { program, expected };
    } catch {
      return [];
    }
  });
}
