import { libraryName, type Captured } from '../../codegen/analysis/captured.js';
import { addReachable } from '../../codegen/analysis/contents.js';
import { escapes, withCallers } from '../../codegen/analysis/effects/trace.js';
import { isAsync } from '../../codegen/analysis/function-form.js';
import { unboundMethods } from '../../codegen/analysis/unbound-methods.js';
import type { Access } from '../../codegen/analysis/walk.js';
import { findRefusal } from '../../codegen/node-steps/module/find-refusal.js';
import { memoize } from '../../codegen/support/memoize.js';
import { isTranslated } from '../api-calls/vocabulary.js';
import { shortText } from '../program/nodes.js';
import { covers } from '../static-snapshot/covers.js';
import type { AnalyzedLambda } from './analyzed-lambda.js';
import { floatingPromises } from './floating-promises.js';
import { mayBeBound } from './may-be-bound.js';
import { siteOf, type ReportSite } from './site.js';
import { verdictOn } from './verdict.js';

/** Something that keeps a lambda from running on a cluster at all. */
export type Obstacle = ReportSite &
  (
    | { readonly kind: 'asyncLambda' | 'sqlInNode' }
    | { readonly kind: 'asyncHelper' | 'floating' | 'unbound'; readonly name: string }
    | { readonly kind: 'unusable'; readonly what: string; readonly path: string }
  );

export const obstaclesOf = memoize((lambda: AnalyzedLambda): Obstacle[] => {
  const refused = [...unboundIn(lambda), ...refusalsIn(lambda), ...sqlInNode(lambda)];
  // The promise of an async function or of a query has been reported with that.
  if (refused.length > 0 || lambda.isAwaited) return refused;
  return floatingPromises(lambda).map(promise => ({ kind: 'floating', ...promise }));
});

/** Asks the runtime's own check whether there is any obstacle, and then finds where each one is. */
function refusalsIn(lambda: AnalyzedLambda): Obstacle[] {
  const { snapshot, isAwaited } = lambda;
  const { fn, accesses } = snapshot;
  if (!findRefusal(fn, { isAwaited })) return [];
  const own: Obstacle[] =
    !isAwaited && isAsync(fn.source)
      ? [{ kind: 'asyncLambda', node: lambda.argument, where: '' }]
      : [];
  return [...own, ...accesses.flatMap(access => obstaclesAt(access, lambda))];
}

/** Each `expr` in code that runs in Node. */
function sqlInNode(lambda: AnalyzedLambda): Obstacle[] {
  const { snapshot, role } = lambda;
  const uses = snapshot.accesses.filter(({ value }) => libraryName(value) === 'expr');
  if (uses.length === 0) return [];
  const parts = verdictOn(lambda)?.parts.filter(part => part.holdsSql && part.isCertain) ?? [];
  const isShipped = ({ frame, use }: Access): boolean =>
    frame.fn === snapshot.fn && parts.some(({ range }) => covers(range, use.node));
  return uses
    .filter(access => !isTranslated(role) || withCallers(access).some(isShipped))
    .map(({ frame, use }) => ({ kind: 'sqlInNode', ...siteOf(lambda, frame.fn, use.node) }));
}

function unboundIn(lambda: AnalyzedLambda): Obstacle[] {
  const { snapshot, argument } = lambda;
  return unboundMethods(snapshot.fn, snapshot.accesses)
    .filter(({ method }) => !mayBeBound(snapshot.graph.definitionOf(method)?.node))
    .map(({ access }) => {
      const code = access && snapshot.nodeAt(access.frame.fn, access.use.node);
      if (!code) return { kind: 'unbound', name: shortText(argument), node: argument, where: '' };
      const site = siteOf(lambda, access.frame.fn, access.use.node);
      return { kind: 'unbound', name: shortText(code), ...site };
    });
}

function obstaclesAt(access: Access, lambda: AnalyzedLambda): Obstacle[] {
  const { value, frame, use, rest, role } = access;
  if (role === 'write' && rest.length === 0) return [];
  const site = (): ReportSite => {
    // Underline `spark`, not `spark.read.table`.
    const node = rest.reduce(
      inner => (inner.type === 'MemberExpression' ? inner.object : inner),
      use.node,
    );
    return siteOf(lambda, frame.fn, node);
  };
  const reached = escapes(access) ? addReachable(value, new Set<Captured>()) : [value];
  const unusable = reached.find(held => held.kind === 'unusable');
  if (unusable) return [{ ...unusable, ...site() }];
  const name = frame.fn.source.slice(use.node.start, use.node.end).trim();
  const runs = value.kind === 'function' && rest.length === 0 && role !== 'touch';
  return runs && !lambda.isAwaited && isAsync(value.source)
    ? [{ kind: 'asyncHelper', name, ...site() }]
    : [];
}
