import type { CapturedFunction } from '../../analysis/captured.js';
import type { Expression } from '../../expressions/ir/expression.js';
import { truthy } from '../../expressions/primitives/logic.js';
import { memoize } from '../../support/memoize.js';
import { excerpt } from './excerpt.js';
import type { NodePart } from './node-part.js';

/**
 * Makes code in Node run only on the rows where a condition holds, and give null on the others.
 * JavaScript would not have called it there, and it may throw.
 */
export function onlyWhere(condition: Expression): <Part extends NodePart>(part: Part) => Part {
  const guard = truthy(condition);
  // Parts that share a function must go on sharing it, so that it still runs once.
  const wrapped = memoize((fn: CapturedFunction) => {
    const whole = { start: 0, end: fn.source.length };
    return memoize((nothing: string) =>
      excerpt(
        fn,
        ['(__guard, ...__values) => __guard ? (', whole, `)(...__values) : ${nothing}`],
        new Map(),
      ),
    );
  });
  return part => ({
    ...part,
    fn: wrapped(part.fn)(part.item === undefined ? 'null' : '[]'),
    inputs: [guard, ...part.inputs],
    result: part.result && { type: part.result.type, nullable: true },
  });
}
