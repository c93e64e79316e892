import { accumulationOf } from '../../codegen/analysis/effects/accumulation.js';
import { analyzeWrites } from '../../codegen/analysis/effects/analyze-writes.js';
import type { OutsideWrite } from '../../codegen/analysis/effects/write.js';
import type { Access } from '../../codegen/analysis/walk.js';
import { memoize } from '../../codegen/support/memoize.js';
import { contains } from '../program/nodes.js';
import type { TypedFile } from '../program/typed-file.js';
import ts from '../program/typescript.cjs';
import { analyzedLambdas, type AnalyzedLambda } from './analyzed-lambda.js';
import { siteOf, type ReportSite } from './site.js';

export type LocatedWrite = OutsideWrite & ReportSite;

/** What a lambda changes outside itself, as the runtime will judge it. */
export const writesOf = memoize((lambda: AnalyzedLambda): LocatedWrite[] =>
  analyzeWrites(lambda.snapshot.fn)
    .filter(write => lambda.role !== 'forEach' || !dependsOnUnknown(write, lambda))
    .map(write => {
      const [start, end] = write.range;
      return { ...write, ...siteOf(lambda, write.fn, { start, end }) };
    }),
);

/** The writes of all the `forEach` and `forEachAsync` callbacks in a file. */
export function forEachWrites(file: TypedFile): LocatedWrite[] {
  return analyzedLambdas(file).flatMap(lambda =>
    lambda.role === 'forEach' ? writesOf(lambda) : [],
  );
}

/** A change to an `any` may well merge, unless it has a form that never does, as `x = o.id` has. */
function dependsOnUnknown(
  { fn, range: [start, end], name }: OutsideWrite,
  { snapshot }: AnalyzedLambda,
): boolean {
  return snapshot
    .unknownsIn(fn, { start, end })
    .filter(({ use }) => fn.source.startsWith(name, use.node.start))
    .some(access => !neverMerges(access));
}

function neverMerges({ role, rest, use, frame }: Access): boolean {
  return role === 'write' && rest.length === 0 && !accumulationOf(use.ancestors, frame);
}

/** The runtime sets a variable through a frame on the stack, so `forEach` must be in its scope. */
export function isOutOfReach(write: OutsideWrite, { snapshot, argument }: AnalyzedLambda): boolean {
  if (write.kind !== 'merged' || write.place.kind !== 'variable') return false;
  const declaration = snapshot.graph.draftOf(write.fn)?.bindings.get(write.place.name);
  const scope = ts.findAncestor(
    declaration,
    node => ts.isFunctionLike(node) || ts.isSourceFile(node),
  );
  return scope !== undefined && !contains(scope, argument);
}
