import { analyzedLambdas } from '../lambdas/analyzed-lambda.js';
import { obstaclesOf, type Obstacle } from '../lambdas/obstacles.js';
import { findAll, unwrapped } from '../program/nodes.js';
import ts from '../program/typescript.cjs';
import { createRule, type Finding } from './create-rule.js';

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

type Id = Obstacle['kind'] | 'removeAsync';

export const DFSP009 = createRule<Id>({
  name: 'DFSP009',
  level: 'error',
  description: 'Disallow what cannot run on a cluster',
  messages: {
    asyncLambda:
      'An async function cannot run on the cluster, so the query will be refused. Make it ' +
      'synchronous, or loop over `pull()` and await there.',
    asyncHelper:
      '`{{name}}`{{where}} is async and cannot run on the cluster, so the query will be refused. ' +
      'Make it synchronous, or loop over `pull()` and await there.',
    unbound:
      '`{{name}}`{{where}} uses `this` but would be called without its object, so the query will ' +
      'be refused. Use `bind`, or call it on the object in an arrow function.',
    unusable:
      '`{{path}}`{{where}} is {{what}}, which cannot leave this process, so the query will be ' +
      'refused. {{advice}}',
  },
  suggestions: { removeAsync: 'Remove `async`.' },
  check: file => analyzedLambdas(file).flatMap(obstaclesOf).map(describe),
});

function describe(obstacle: Obstacle): Finding<Id> {
  const { node, where, kind } = obstacle;
  if (kind === 'asyncLambda') return describeAsync(node);
  if (kind !== 'unusable') return { node, messageId: kind, data: { name: obstacle.name, where } };
  const { path, what } = obstacle;
  const advice = ADVICE[what] ?? 'Loop over `pull()` and use it there.';
  return { node, messageId: kind, data: { path, what, where, advice } };
}

function describeAsync(argument: ts.Node): Finding<Id> {
  const lambda = ts.isExpression(argument) ? unwrapped(argument) : argument;
  const isInline = ts.isArrowFunction(lambda) || ts.isFunctionExpression(lambda);
  const keyword = isInline ? lambda.modifiers?.[0] : undefined;
  if (!isInline || !keyword) return { node: argument, messageId: 'asyncLambda' };

  const isNeeded = lambda.type !== undefined || findAll(lambda, isAwait).length > 0;
  const gap = /^\s*/.exec(lambda.getSourceFile().text.slice(keyword.end))?.[0].length ?? 0;
  const edits = [[keyword.getStart(), keyword.end + gap, ''] as const];
  return {
    node: keyword,
    messageId: 'asyncLambda',
    suggestions: isNeeded ? [] : [{ messageId: 'removeAsync', edits }],
  };
}

function isAwait(node: ts.Node): node is ts.Node {
  return ts.isAwaitExpression(node) || node.kind === ts.SyntaxKind.AwaitKeyword;
}
