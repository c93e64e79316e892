import { analyzedLambdas, type AnalyzedLambda } from '../lambdas/analyzed-lambda.js';
import { floatingPromises } from '../lambdas/floating-promises.js';
import { obstaclesOf, type Obstacle } from '../lambdas/obstacles.js';
import { findAll, unwrapped, wrapped } from '../program/nodes.js';
import ts from '../program/typescript.cjs';
import { createRule, type Edit, type Finding } from './create-rule.js';

const USE_JOIN = 'Use `join`, or run the other query first and capture its result.';

const USE_PER_TASK =
  'Open one in each task with `perTask`, or loop over `pull()` and use it there.';

const ADVICE: Readonly<Record<string, string>> = {
  'a Spark session': USE_JOIN,
  'a query': USE_JOIN,
  'the environment': 'To send a variable, read it into a constant outside the lambda.',
  'a socket': USE_PER_TASK,
  'a stream': USE_PER_TASK,
  'a promise': 'Await it before the query, and use its value in the lambda.',
};

/** How to await something, by the method whose lambda does not. */
const AWAIT_WITH: Readonly<Record<string, string>> = {
  forEach: 'Use `forEachAsync`, and await it there.',
  select: 'Use `selectAsync`, with a schema for its result.',
};

type Id = Obstacle['kind'] | 'removeAsync' | 'useForEachAsync';

export const DFSP009 = createRule<Id>({
  name: 'DFSP009',
  level: 'error',
  description: 'Disallow what cannot run on a cluster',
  messages: {
    asyncLambda:
      '`{{method}}` does not await an async function, so the query will be refused. {{advice}}',
    asyncHelper:
      '`{{name}}`{{where}} is async and `{{method}}` does not await it, so the query will be ' +
      'refused. {{advice}}',
    floating:
      '`{{name}}`{{where}} gives a promise that `{{method}}` does not await, so its work cannot ' +
      'finish. {{advice}}',
    sqlInNode:
      'This `expr`{{where}} is SQL, but is in code that runs in Node, so the query will be refused. ' +
      'Give it a `select` of its own, and pass the value on in the row.',
    unbound:
      '`{{name}}`{{where}} uses `this` but would be called without its object, so the query will ' +
      'be refused. Use `bind`, or call it on the object in an arrow function.',
    unusable:
      '`{{path}}`{{where}} is {{what}}, which cannot leave this process, so the query will be ' +
      'refused. {{advice}}',
  },
  suggestions: { removeAsync: 'Remove `async`.', useForEachAsync: 'Use `forEachAsync`.' },
  check: file =>
    analyzedLambdas(file).flatMap(lambda =>
      obstaclesOf(lambda).map(obstacle => describe(obstacle, lambda)),
    ),
});

function describe(obstacle: Obstacle, lambda: AnalyzedLambda): Finding<Id> {
  const { node, where, kind } = obstacle;
  if (kind === 'unusable') {
    const { path, what } = obstacle;
    const advice = ADVICE[what] ?? 'Loop over `pull()` and use it there.';
    return { node, messageId: kind, data: { path, what, where, advice } };
  }
  const method = lambda.call.name.text;
  const isGrouped = lambda.role === 'group';
  const advice =
    (isGrouped ? undefined : AWAIT_WITH[method]) ??
    'Await it in a `selectAsync` of its own, and pass the value on in the row.';
  const data = { name: 'name' in obstacle ? obstacle.name : undefined, where, method, advice };
  if (kind === 'asyncLambda') return { ...describeAsync(lambda), messageId: kind, data };
  const edits = kind === 'floating' ? editsToAwait(node, lambda) : undefined;
  return { node, messageId: kind, data, suggestions: edits && withForEachAsync(lambda, edits) };
}

type Suggestions = NonNullable<Finding<Id>['suggestions']>;

function describeAsync(lambda: AnalyzedLambda): Pick<Finding<Id>, 'node' | 'suggestions'> {
  const fn = inlineFunction(lambda);
  const keyword = fn?.modifiers?.[0];
  if (!fn || !keyword) return { node: lambda.argument, suggestions: withForEachAsync(lambda) };
  const isNeeded =
    fn.type !== undefined || findAll(fn, isAwait).length > 0 || floatingPromises(lambda).length > 0;
  if (isNeeded) return { node: keyword, suggestions: withForEachAsync(lambda) };

  const gap = /^\s*/.exec(fn.getSourceFile().text.slice(keyword.end))?.[0].length ?? 0;
  const edits = [[keyword.getStart(), keyword.end + gap, ''] as const];
  return { node: keyword, suggestions: [{ messageId: 'removeAsync', edits }] };
}

/** What makes a lambda wait for its only promise, if that is its result or one of its statements. */
function editsToAwait(promise: ts.Node, lambda: AnalyzedLambda): Edit[] | undefined {
  if (obstaclesOf(lambda).length > 1) return undefined;
  if (promise === lambda.argument) return [];
  const fn = inlineFunction(lambda);
  if (!fn || fn.type || ts.findAncestor(promise, ts.isFunctionLike) !== fn) return undefined;
  const value = wrapped(promise);
  const { parent } = value;
  if (parent === fn || ts.isReturnStatement(parent)) return [];
  if (!ts.isVoidExpression(parent) && !ts.isExpressionStatement(parent)) return undefined;
  return [
    [fn.getStart(), fn.getStart(), 'async '],
    [parent.getStart(), value.getStart(), 'await '],
  ];
}

function withForEachAsync({ call: { name } }: AnalyzedLambda, edits: Edit[] = []): Suggestions {
  if (name.text !== 'forEach' || !ts.isIdentifier(name)) return [];
  return [{ messageId: 'useForEachAsync', edits: [[name.end, name.end, 'Async'], ...edits] }];
}

function inlineFunction({
  argument,
}: AnalyzedLambda): ts.ArrowFunction | ts.FunctionExpression | undefined {
  const node = ts.isExpression(argument) ? unwrapped(argument) : argument;
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node) ? node : undefined;
}

function isAwait(node: ts.Node): node is ts.Node {
  return ts.isAwaitExpression(node) || node.kind === ts.SyntaxKind.AwaitKeyword;
}
