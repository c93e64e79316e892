import type { Expression } from '../expression/expression.js';
import { NULL } from '../operations/build.js';
import { fieldOf, structOf } from '../operations/compose.js';
import { conditional, isNull } from '../operations/logic.js';
import { distinctNames, looseName } from '../types/naming.js';
import { OriginTracer } from './origin-tracer.js';
import type { Origin } from './origins.js';

/** Gives what Node returned, with Spark's own column for each value that only passed through. */
export type Restore = (result: Expression) => Expression;

/**
 * Node has one kind of number and of date, and rounds a long DECIMAL. So where some code returns a
 * column untouched, the column is used in place of what comes back, with its name and its type.
 */
export function passedThrough(trace: (tracer: OriginTracer) => Origin): Restore {
  const tracer = new OriginTracer();
  const root = trace(tracer);
  tracer.finish();

  const restore = (result: Expression, origin: Origin): Expression => {
    // This also keeps the call, which may be there to throw, and which may return null.
    const unlessNull = (value: Expression): Expression => conditional(isNull(result), NULL, value);
    if (origin?.kind === 'column')
      return tracer.isIntact(origin) ? unlessNull(origin.value) : result;
    if (origin?.kind !== 'object' || result.type.kind !== 'struct') return result;

    const members = result.type.fields.map(field => {
      const { property } = field;
      const member = origin.members.get(property);
      const part = member?.part;
      const returned = fieldOf(result, field);
      const value = restore(returned, member);
      const name =
        part && looseName(part.property) === looseName(property) ? part.name : field.name;
      return { name, property, value, isSame: value === returned && name === field.name };
    });
    if (members.every(({ isSame }) => isSame)) return result;
    const names = distinctNames(members.map(({ name }) => name));
    return unlessNull(
      structOf(members.map((each, index) => ({ ...each, name: names[index] ?? each.name }))),
    );
  };
  return result => restore(result, root);
}
