import { EventEmitter } from 'node:events';
import { Server, Socket } from 'node:net';
import { Stream } from 'node:stream';
import { types } from 'node:util';
import { chainOf, isSameBuiltIn } from '../inspector/reflection.js';
import { marks } from './marks.js';

const TIED_TO_THIS_PROCESS: readonly [what: string, test: (value: object) => boolean][] = [
  ["this program's environment", value => value === process.env],
  ['a promise', types.isPromise],
  ['a socket', value => value instanceof Socket],
  ['a server', value => value instanceof Server],
  ['a stream', value => value instanceof Stream],
  ['a running generator', types.isGeneratorObject],
  ['an iterator', value => types.isMapIterator(value) || types.isSetIterator(value)],
  ['a handle from a native addon', types.isExternal],
];

const OPEN_IN_EACH_TASK =
  'To give each task one of its own, open it in `perTask(() => …)` and use its `.value`.';

/** What to do about those for which the usual advice does not fit. */
export const FIXES: Partial<Record<string, string>> = {
  'a socket': OPEN_IN_EACH_TASK,
  'a stream': OPEN_IN_EACH_TASK,
  'a promise': 'Await it first, outside the lambda.',
  'a query': 'Combine queries with `join` or `semiJoin`, or run it first and use its result.',
};

/** What to call a value of which no part can be used on a cluster. */
export function offLimits(value: object): string | undefined {
  for (const link of chainOf(value)) {
    const what = marks.unusable.get(link);
    if (what !== undefined) return what;
  }
  return TIED_TO_THIS_PROCESS.find(([, test]) => test(value))?.[0];
}

/** Whether the instances of one of Node's own classes keep all their state in properties. */
export function isCopyable(prototype: object): boolean {
  return (
    isSameBuiltIn(prototype, Object.prototype) ||
    prototype === Function.prototype ||
    prototype === EventEmitter.prototype ||
    chainOf(prototype).includes(Error.prototype)
  );
}

/** The arguments from which a built-in class makes an equal instance, for those that can. */
export function constructorArguments(value: object): unknown[] | undefined {
  if (value instanceof URL || value instanceof URLSearchParams) return [value.toString()];
  if (value instanceof TextEncoder) return [];
  if (value instanceof TextDecoder) {
    return [value.encoding, { fatal: value.fatal, ignoreBOM: value.ignoreBOM }];
  }
  const isIntl = Object.prototype.toString.call(value).startsWith('[object Intl.');
  if (!isIntl || !('resolvedOptions' in value)) return undefined;
  const options = (value as Intl.Collator).resolvedOptions();
  return [options.locale, options];
}
