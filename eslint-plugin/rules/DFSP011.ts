import { discardedValues } from '../api-calls/discarded-values.js';
import { QUERY_TYPES } from '../api-calls/vocabulary.js';
import { hasAsyncModifier, onlyResultOf, unwrapped } from '../program/nodes.js';
import { isTypespark } from '../program/provenance.js';
import type { TypedFile } from '../program/typed-file.js';
import { isLibraryType, typeArgumentsOf } from '../program/types.js';
import ts from '../program/typescript.cjs';
import { createRule, type Edit } from './create-rule.js';

export const DFSP011 = createRule({
  name: 'DFSP011',
  level: 'error',
  description: 'Disallow a query, `forEach` or deferred write that is built and never run',
  messages: {
    forEach: 'This `forEach` never runs, because it waits for `.do()`. Write `await … .do()`.',
    query:
      'This query is built and never run: its methods return a new query and change nothing. ' +
      'Keep the result, or end it with an action such as `await … .toArray()`.',
    deferred:
      'This write never runs, because `defer()` keeps it for a batch job. Pass it to ' +
      '`spark.submit`, or remove `defer()`.',
  },
  suggestions: { run: 'Run it with `await … .do()`.' },
  *check(file) {
    for (const value of discardedValues(file)) {
      const node = ts.isAwaitExpression(value) ? unwrapped(value.expression) : value;
      const isCall = ts.isCallExpression(node) || ts.isTaggedTemplateExpression(node);
      // `void job` discards a job on purpose, but `await job` was meant to run it.
      if (!isCall && node === value) continue;
      // A promise in a variable may be awaited here only to wait, and its result be used elsewhere.
      const type = file.checker.getTypeAtLocation(isCall ? value : node);
      if (holdsForEach(type, file)) {
        const edits = editsToRun(node, value, file);
        yield { node, messageId: 'forEach', suggestions: edits && [{ messageId: 'run', edits }] };
      } else if (!isCall || onlyBuilds(node, file.checker, [])) {
        if (isQuery(type, file)) yield { node, messageId: 'query' };
        if (isLibraryType(type, 'DeferredWrite', file)) yield { node, messageId: 'deferred' };
      }
    }
  },
});

/** `await Promise.all([a.forEach(f), b.forEach(g)])` runs neither. */
function holdsForEach(type: ts.Type, file: TypedFile): boolean {
  const { checker } = file;
  const items = checker.isArrayLikeType(type) ? typeArgumentsOf(type, checker) : [type];
  return items.some(item => isLibraryType(item, 'ForEach', file));
}

function isQuery(type: ts.Type, file: TypedFile): boolean {
  return QUERY_TYPES.some(name => isLibraryType(type, name, file));
}

/** Whether a call does nothing but build its query, unlike `queue.pop()` or `query.unpersist()`. */
function onlyBuilds(node: ts.Node, checker: ts.TypeChecker, callers: readonly ts.Node[]): boolean {
  if (!ts.isCallLikeExpression(node)) return false;
  const callee = checker.getResolvedSignature(node)?.declaration;
  if (!callee || callers.includes(callee)) return false;
  if (isTypespark(callee)) return ts.getNameOfDeclaration(callee)?.getText() !== 'unpersist';
  const result = onlyResultOf(callee);
  return result !== undefined && onlyBuilds(result, checker, [...callers, callee]);
}

function editsToRun(node: ts.Expression, value: ts.Node, file: TypedFile): Edit[] | undefined {
  const isForEach = isLibraryType(file.checker.getTypeAtLocation(node), 'ForEach', file);
  const isStored = node === value && ts.isVariableDeclaration(value.parent);
  if (!isForEach || isStored || !ts.isLeftHandSideExpression(node)) return undefined;
  const run: Edit = [node.end, node.end, '.do()'];
  const isReturned = ts.isArrowFunction(value.parent) || ts.isReturnStatement(value.parent);
  if (value !== node || isReturned) return [run];

  const start = ts.isVoidExpression(node.parent) ? node.parent.getStart() : node.getStart();
  const around = ts.findAncestor(node, ts.isFunctionLike);
  const canAwait = around ? hasAsyncModifier(around) : ts.isExternalModule(file.source);
  return canAwait ? [[start, node.getStart(), 'await '], run] : undefined;
}
