import type { Captured, CapturedFunction } from '../../analysis/captured.js';
import { addReachable } from '../../analysis/contents.js';
import { analyzeWrites } from '../../analysis/effects/analyze-writes.js';
import { isSamePlace, variablePlace } from '../../analysis/effects/trace.js';
import { unmergeableWrite } from '../../analysis/effects/unmergeable-write.js';
import type { MergedWrite, OutsideWrite } from '../../analysis/effects/write.js';
import { TypesparkError, type SourceLocation } from '../../errors/typespark-error.js';
import type { EncodedAccumulator } from './encoded.js';
import { Encoder } from './encoder.js';
import { refusalAmong, type Running } from './find-refusal.js';
import { ModuleText } from './module-text.js';
import { protectionsOf } from './package-values.js';
import { reachFrom, settingUp, shippedVariables, type Reach } from './reach.js';

/** What `rebuild` needs to make some functions again in another process. */
export interface ClosureModule {
  /** An ES module. It has code and no values, so the same code always gives the same text. */
  readonly text: string;
  readonly data: string;
  /** The ids of the broadcasts that the functions read. */
  readonly broadcasts: readonly string[];
  /** Where the user wrote what is at this place in `text`. Both count from 1. */
  readonly locate: (line: number, column: number) => SourceLocation | undefined;
}

/** A module for functions that only compute. It throws for what cannot run on a cluster. */
export function closureModule(
  functions: readonly CapturedFunction[],
  running: Running = {},
): ClosureModule {
  const reached = shippable(functions, running);
  for (const fn of functions) {
    const [write] = analyzeWrites(fn);
    if (write) throw unmergeableWrite(write);
  }
  return assemble(functions, reached);
}

/** A module that is only tried out on this machine. Nothing is refused, and nothing rewritten. */
export function rehearsalModule(functions: readonly CapturedFunction[]): ClosureModule {
  return assemble(functions, reachFrom(functions), { asWritten: true });
}

/**
 * A module for the function of a `forEach`, which may make these writes. Its report names each
 * place by its position in `merged`.
 */
export function forEachModule(
  fn: CapturedFunction,
  writes: readonly OutsideWrite[],
  merged: readonly MergedWrite[],
  running: Running = {},
): ClosureModule {
  const writable = new Set<Captured>();
  for (const write of writes)
    if (write.kind === 'collection') addReachable(write.collection, writable);
  return assemble([fn], shippable([fn], running), { writable, merged });
}

function shippable(functions: readonly CapturedFunction[], running: Running): Map<Captured, Reach> {
  const reached = reachFrom(functions);
  const refusal = refusalAmong(reached, running);
  if (refusal) throw new TypesparkError('NOT_SHIPPABLE', refusal.reason, { site: refusal.lambda });
  return reached;
}

interface Assembly {
  /** What a `forEach` changes as collections. */
  readonly writable?: Iterable<Captured>;
  readonly merged?: readonly MergedWrite[];
  readonly asWritten?: boolean;
}

function assemble(
  functions: readonly CapturedFunction[],
  reached: ReadonlyMap<Captured, Reach>,
  { writable = [], merged, asWritten }: Assembly = {},
): ClosureModule {
  const values = [...reached.keys()];
  const code = new ModuleText(asWritten);
  const encoder = new Encoder(reached, code);
  const protections = protectionsOf(values);
  for (const value of writable) protections.set(value, 'writable');
  const nodes = encoder.nodes(protections);
  const setUps = new Set(
    values.flatMap(value => (value.kind === 'import' ? settingUp(value) : [])),
  );
  const rest = JSON.stringify({
    roots: functions.map(fn => [encoder.positionOf(fn)]),
    setUps: [...setUps].map(setUp => [encoder.positionOf(setUp)]),
    accumulators: merged?.flatMap((write, place) => accumulatorsOf(write, place, values)),
  });
  return {
    ...code.finish(),
    data: `{"nodes":${nodes},${rest.slice(1)}`,
    broadcasts: values.flatMap(value => (value.kind === 'broadcast' ? value.id : [])),
  };
}

/** Each function that shares a variable accumulates into a copy of its own, as each task does. */
function accumulatorsOf(
  { place, merge }: MergedWrite,
  position: number,
  values: readonly Captured[],
): EncodedAccumulator[] {
  const keysIn = (value: Captured): (string | number)[] => {
    if (place.kind === 'member') return value === place.owner ? [place.name] : [];
    if (value.kind !== 'function') return [];
    return shippedVariables(value).flatMap(([name], index) =>
      isSamePlace(variablePlace(value, name), place) ? index : [],
    );
  };
  return values.flatMap((value, node) =>
    keysIn(value).map(key => ({ place: position, merge, node, key })),
  );
}
