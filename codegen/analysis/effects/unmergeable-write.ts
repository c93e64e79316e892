import { quote } from '../../errors/quote.js';
import { TypesparkError } from '../../errors/typespark-error.js';
import { originalPath } from '../original-path.js';
import type { OutsideWrite } from './write.js';

/** The error for a write: with no `reason`, for one in a lambda other than that of `forEach`. */
export function unmergeableWrite(
  { fn, range, name }: OutsideWrite,
  reason?: string,
): TypesparkError {
  const explanation =
    reason ??
    `This changes \`${name}\`, which is outside the lambda. The cluster has only a read-only copy ` +
      'of it. Return what you need from the lambda, or accumulate with `forEach(…).do()`. ' +
      'For a cache, give each task its own: `const cache = perTask(() => new Map())`.';
  const [start, end] = range;
  const site = { source: quote(fn, { start, end }), location: fn.locate?.(start) ?? fn.location };
  const named = explanation.replaceAll(`\`${name}\``, () => `\`${originalPath(fn, name)}\``);
  return new TypesparkError('UNMERGEABLE_WRITE', named, { site });
}
