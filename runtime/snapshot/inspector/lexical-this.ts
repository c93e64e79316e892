import type { Debugger } from 'node:inspector';
import { evaluateIn, withCallFrames } from './debugger.js';
import { valueOf } from './inspector.js';
import { isObject, ownValue, valuesIn } from './reflection.js';
import { isWrittenIn, sharesThis } from './regions.js';
import { isFieldOf, soleHolder } from './sole-holder.js';

/** An arrow function's `this`, or why it is not known and what to do. */
export type LexicalThis =
  { readonly value: unknown } | { readonly what: string; readonly fix: string };

const RETURNED = {
  what: 'the `this` of a method that has already returned',
  fix: 'In that method, write `const self = this` and use `self` in the function.',
};

const SHARED = {
  what: 'the `this` of an arrow function that several instances have as a field',
  fix: 'Make it a method, and call it as in `o => instance.method(o)`.',
};

export const UNKNOWN_THIS: readonly string[] = [RETURNED.what, SHARED.what];

/**
 * The `this` of an arrow function, which no scope shows. It is the object that has the function as
 * a field, or the `this` of the running method in which the function is written.
 */
export function lexicalThis(
  arrow: object,
  position: Debugger.Location | undefined,
  holder: unknown,
): LexicalThis {
  const found = isFieldOf(holder, arrow) ? { value: holder } : position && onStack(arrow, position);
  if (!found || !isFieldOf(found.value, arrow)) return found ?? RETURNED;
  const value = soleHolder(arrow, found.value);
  return value ? { value } : SHARED;
}

function onStack(arrow: object, position: Debugger.Location): { value: unknown } | undefined {
  return withCallFrames(frames => {
    const frame = frames.find(candidate => sharesThis(candidate, position));
    const running = frame && evaluateIn(frame, 'this');
    const isCertain = frame && (isFieldOf(running?.value, arrow) || isWrittenIn(frame, position));
    const owner = isCertain ? undefined : findHolder(frames, arrow);
    if (owner) return { value: owner };
    return running?.threw ? undefined : running;
  });
}

/** Looks among the variables in sight, and their properties, as for `forEach(this.totals.add)`. */
function findHolder(frames: readonly Debugger.CallFrame[], arrow: object): object | undefined {
  const isPrivate = String(ownValue(arrow, 'name')).startsWith('#');
  for (const frame of frames) {
    const self = valueOf(frame.this);
    if (isPrivate && isFieldOf(self, arrow)) return self;
    const scopes = frame.scopeChain.filter(({ type }) => type !== 'global');
    const near = [self, ...scopes.flatMap(({ object }) => valuesIn(valueOf(object)))];
    const holder = [...near, ...near.flatMap(valuesIn)].find(
      value => valuesIn(value).includes(arrow) && isFieldOf(value, arrow),
    );
    if (isObject(holder)) return holder;
  }
  return undefined;
}
