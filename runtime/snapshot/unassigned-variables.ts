import { evaluateIn, withCallFrames } from './inspector/debugger.js';
import { isWrittenIn } from './inspector/regions.js';
import type { Snapshot } from './snapshot.js';

/** The lambdas whose variables have proved to be truly `undefined`. Asking again would be slow. */
const declaredInTime = new Set<string>();

/**
 * The variables of a lambda that are still in their temporal dead zone. Older versions of V8 show
 * them as `undefined`, which would give a wrong answer where JavaScript throws. Only a running
 * frame can tell the two apart.
 */
export function unassignedVariables({ fn, functions }: Snapshot, lambda: object): string[] {
  const names = [...fn.variables.keys()].filter(name => {
    const value = fn.variables.get(name);
    return name !== 'undefined' && value?.kind === 'primitive' && value.value === undefined;
  });
  if (names.length === 0) return [];
  const { position } = functions.internalsOf(lambda);
  const key = JSON.stringify([position, names]);
  if (!position || declaredInTime.has(key)) return [];

  const unassigned = withCallFrames(frames => {
    const frame = frames.find(candidate => isWrittenIn(candidate, position));
    return frame ? names.filter(name => evaluateIn(frame, name).threw) : [];
  });
  if (unassigned.length === 0) declaredInTime.add(key);
  return unassigned;
}
