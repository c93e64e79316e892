import type { AnyNode } from 'acorn';
import { descendantsOf } from './children.js';
import { rootOf } from './root-of.js';

type Range = readonly [start: number, end: number];

/**
 * Blanks what tools add to a function without changing its result: Istanbul's coverage counters and
 * esbuild's `__name(fn, 'fn')`. Every other character stays where it is.
 */
export function withoutCompilerNoise(source: string, root: AnyNode): string {
  if (!/cov_|__name/.test(source)) return source;
  return [...descendantsOf(root)]
    .flatMap(node => noiseIn(node, source))
    .reduce(
      (text, [start, end]) =>
        text.slice(0, start) + text.slice(start, end).replace(/[^\n]/g, ' ') + text.slice(end),
      source,
    );
}

function noiseIn(node: AnyNode, source: string): Range[] {
  const commaAfter = ({ end }: AnyNode): number => source.indexOf(',', end);
  switch (node.type) {
    case 'ExpressionStatement':
      return isCounter(node.expression) ? [[node.expression.start, node.expression.end]] : [];
    case 'SequenceExpression':
      return node.expressions.every(isCounter)
        ? [[node.start, node.end]]
        : node.expressions
            .slice(0, -1)
            .filter(isCounter)
            .map(counter => [counter.start, commaAfter(counter) + 1]);
    case 'CallExpression': {
      const { callee, arguments: args } = node;
      const [named, name] = args;
      if (callee.type !== 'Identifier' || !/^__name\d*$/.test(callee.name)) return [];
      if (!named || name?.type !== 'Literal') return [];
      return [
        [callee.start, callee.end],
        [commaAfter(named), name.end],
      ];
    }
    default:
      return [];
  }
}

/** `cov_1a2b().s[0]++` and its like. */
function isCounter(node: AnyNode): boolean {
  if (node.type !== 'UpdateExpression') return false;
  const root = rootOf(node.argument);
  if (root.type !== 'CallExpression') return false;
  return root.callee.type === 'Identifier' && root.callee.name.startsWith('cov_');
}
