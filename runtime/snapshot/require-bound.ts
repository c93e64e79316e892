import { trace } from '../../codegen/analysis/effects/trace.js';
import { isUnbound, unboundMethods } from '../../codegen/analysis/unbound-methods.js';
import { quote } from '../../codegen/errors/quote.js';
import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import { ownValue } from './inspector/reflection.js';
import type { Snapshot } from './snapshot.js';

/** Refuses a method that was taken off its object, which would throw on the first row. */
export function requireBound(snapshot: Snapshot): void {
  if (![...snapshot.lives()].some(({ draft }) => isUnbound(draft))) return;
  const [found] = unboundMethods(snapshot.fn, trace(snapshot.fn));
  if (!found) return;

  const { method, access } = found;
  const ownName = ownValue(snapshot.liveOf(method)?.value ?? {}, 'name');
  const name = typeof ownName === 'string' && ownName !== '' ? ownName : 'method';
  // A function that we wrote, as `udf` does, is of no help to look at.
  const caller = access && !access.frame.fn.result ? access : undefined;
  const subject = caller ? quote(caller.frame.fn, caller.use.node) : name;
  throw new TypesparkError(
    'CAPTURE_FAILED',
    `\`${subject}\` uses \`this\`, but would be called without its object. Use ` +
      `\`object.${name}.bind(object)\`, or call it on the object, as in \`x => object.${name}(x)\`.`,
    { site: caller?.frame.fn ?? method },
  );
}
