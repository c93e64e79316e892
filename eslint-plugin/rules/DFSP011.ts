import { discardedValues } from '../api-calls/discarded-values.js';
import { libraryCalls, type LibraryCall } from '../api-calls/library-calls.js';
import { sqlKindOf } from '../api-calls/sql-commands.js';
import { QUERY_TYPES } from '../api-calls/vocabulary.js';
import { hasAsyncModifier, onlyResultOf, unwrapped } from '../program/nodes.js';
import { isTypespark } from '../program/provenance.js';
import type { TypedFile } from '../program/typed-file.js';
import { isLibraryType, typeArgumentsOf } from '../program/types.js';
import ts from '../program/typescript.cjs';
import { createRule, type Edit, type Finding } from './create-rule.js';

type Id = 'forEach' | 'merge' | 'command' | 'checkpoint' | 'query' | 'deferred' | 'run' | 'execute';

/** The types that wait for `.do()`, each with its message. */
const WAITING = [
  ['ForEach', 'forEach'],
  ['Merge', 'merge'],
] as const;

export const DFSP011 = createRule<Id>({
  name: 'DFSP011',
  level: 'error',
  description: 'Disallow a query, `forEach`, merge, command or deferred write that is never run',
  messages: {
    forEach: 'This `forEach` never runs, because it waits for `.do()`. Write `await … .do()`.',
    merge:
      'This merge never runs: each clause returns a new merge, which waits for `.do()`. Write ' +
      '`await … .do()`, or pass its `.defer()` to `spark.submit`.',
    command:
      'This SQL never runs, because `spark.sql` waits for an action. Run a command with ' +
      '`await spark.execute`.',
    checkpoint:
      'These rows are computed and never used: `checkpoint` gives a new query and leaves this one ' +
      'as it is. Keep the result.',
    query:
      'This query is built and never run: its methods return a new query and change nothing. ' +
      'Keep the result, or end it with an action such as `await … .toArray()`.',
    deferred:
      'This write never runs, because `defer()` keeps it for a batch job. Pass it to ' +
      '`spark.submit`, or remove `defer()`.',
  },
  suggestions: {
    run: 'Run it with `await … .do()`.',
    execute: 'Run it with `await spark.execute`.',
  },
  check: file => discardedValues(file).flatMap(value => findingsFor(value, file)),
});

function findingsFor(value: ts.Expression, file: TypedFile): Finding<Id>[] {
  const node = ts.isAwaitExpression(value) ? unwrapped(value.expression) : value;
  const isCall = ts.isCallExpression(node) || ts.isTaggedTemplateExpression(node);
  // `void job` discards a job on purpose, but `await job` was meant to run it.
  if (!isCall && node === value) return [];
  // A promise in a variable may be awaited here only to wait, and its result be used elsewhere.
  const type = file.checker.getTypeAtLocation(isCall ? value : node);

  const waiting = WAITING.find(([name]) => holds(type, name, file));
  if (waiting) {
    const [name, messageId] = waiting;
    const edits = editsToRun(node, value, name, file);
    return [{ node, messageId, suggestions: edits && [{ messageId: 'run', edits }] }];
  }
  const commands = [node, ...awaitedTogether(node)].flatMap(each =>
    describeCommand(each, each === node ? value : undefined, file),
  );
  if (commands.length > 0) return commands;
  if (isCall && !onlyBuilds(node, file.checker, [])) return [];
  if (isLibraryType(type, 'DeferredWrite', file)) return [{ node, messageId: 'deferred' }];
  if (!QUERY_TYPES.some(name => isLibraryType(type, name, file))) return [];
  const isCheckpoint = libraryCallAt(node, file)?.name.text === 'checkpoint';
  return [{ node, messageId: isCheckpoint ? 'checkpoint' : 'query' }];
}

function libraryCallAt(node: ts.Node, file: TypedFile): LibraryCall | undefined {
  return libraryCalls(file).find(call => call.node === node);
}

/** `await Promise.all([a.forEach(f), b.forEach(g)])` runs neither. */
function holds(type: ts.Type, name: string, file: TypedFile): boolean {
  const { checker } = file;
  const items = checker.isArrayLikeType(type) ? typeArgumentsOf(type, checker) : [type];
  return items.some(item => isLibraryType(item, name, file));
}

/** The items of `Promise.all([…])`, or what the callback of `Promise.all(list.map(…))` returns. */
function awaitedTogether(node: ts.Node): readonly ts.Expression[] {
  if (!ts.isCallExpression(node) || !node.expression.getText().startsWith('Promise.all')) return [];
  const [list] = node.arguments.map(unwrapped);
  if (list && ts.isArrayLiteralExpression(list)) return list.elements.map(unwrapped);
  const callbacks = list && ts.isCallExpression(list) ? list.arguments : [];
  return callbacks.filter(ts.isArrowFunction).flatMap(callback => onlyResultOf(callback) ?? []);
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

/** `value` is what is discarded, unless the call is one of several that are awaited together. */
function describeCommand(
  node: ts.Node,
  value: ts.Node | undefined,
  file: TypedFile,
): Finding<Id>[] {
  const call = libraryCallAt(node, file);
  const kind = call && sqlKindOf(call, file.checker);
  if (!call || !kind || kind === 'query') return [];
  const awaiting = value ? editsToAwait(node, value, file) : [];
  if (!awaiting || kind !== 'command' || !ts.isIdentifier(call.name))
    return [{ node, messageId: 'command' }];
  // `execute` gives no rows, so it takes no type for them.
  const { typeArguments } = call.node;
  const end = typeArguments ? file.source.text.indexOf('>', typeArguments.end) + 1 : call.name.end;
  const edits: Edit[] = [...awaiting, [call.name.getStart(), end, 'execute']];
  return [{ node, messageId: 'command', suggestions: [{ messageId: 'execute', edits }] }];
}

function editsToRun(
  node: ts.Expression,
  value: ts.Node,
  waiting: string,
  file: TypedFile,
): Edit[] | undefined {
  const isOne = isLibraryType(file.checker.getTypeAtLocation(node), waiting, file);
  const hasNoClause = libraryCallAt(node, file)?.name.text === 'merge';
  if (!isOne || hasNoClause || !ts.isLeftHandSideExpression(node)) return undefined;
  const awaiting = editsToAwait(node, value, file);
  return awaiting && [...awaiting, [node.end, node.end, '.do()']];
}

/** What it takes for `node` to be waited for once it gives a promise, if that can be done in place. */
function editsToAwait(node: ts.Node, value: ts.Node, file: TypedFile): Edit[] | undefined {
  if (node === value && ts.isVariableDeclaration(value.parent)) return undefined;
  const isReturned = ts.isArrowFunction(value.parent) || ts.isReturnStatement(value.parent);
  if (value !== node || isReturned) return [];

  const start = ts.isVoidExpression(node.parent) ? node.parent.getStart() : node.getStart();
  const around = ts.findAncestor(node, ts.isFunctionLike);
  const canAwait = around ? hasAsyncModifier(around) : ts.isExternalModule(file.source);
  return canAwait ? [[start, node.getStart(), 'await ']] : undefined;
}
