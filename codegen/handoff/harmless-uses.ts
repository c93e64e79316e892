/** The uses of a value that are known neither to change it nor to hand it on. */
import type { AnyNode } from 'acorn';
import { isNullLiteral } from '../capture/role.js';
import { looseName } from '../types/naming.js';
import type { Origin } from './origins.js';

const ONLY_READS = /^(Object\.keys|String|Number|Date|(Math|console)\.\w+)$/;

/** The members of an array, a Map or a Date that change nothing and give a primitive. */
const ONLY_TELLS =
  /^(length|size|has|includes|indexOf|join|to\w*String|get(UTC)?(Time|TimezoneOffset|FullYear|Month|Date|Day|Hours|Minutes|Seconds|Milliseconds))$/;

/** Whether this call of a built-in is such a use of its arguments. */
export function onlyReads(builtIn: string, [, second]: readonly AnyNode[]): boolean {
  // A replacer is given every part of the value.
  return builtIn === 'JSON.stringify' ? !second || isNullLiteral(second) : ONLY_READS.test(builtIn);
}

/** Whether the nodes around a value, innermost first, turn it into text, a number or a boolean. */
export function becomesPrimitive([parent, grandparent]: readonly AnyNode[]): boolean {
  return parent?.type === 'TemplateLiteral'
    ? grandparent?.type !== 'TaggedTemplateExpression'
    : parent?.type === 'BinaryExpression';
}

/** Whether reading or calling this path, which goes beyond what is known, leaves a value alone. */
export function isHarmless(
  origin: Origin,
  [first = '', ...more]: readonly string[],
  called: boolean,
): boolean {
  if (origin?.kind !== 'object') return more.length === 0 && ONLY_TELLS.test(first);
  // A member that the code added is no column, but a column goes by other spellings too.
  const names = [...origin.members].flatMap(([key, member]) => [key, member?.part?.name ?? key]);
  const isColumn = names.some(name => looseName(name) === looseName(first));
  return !isColumn && !(called && more.length === 0);
}
