import { type AnyNode, type Position } from 'acorn';
import type { Debugger } from 'node:inspector';
import { memoize } from '../../../codegen/support/memoize.js';
import { childrenOf } from '../../../codegen/syntax/children.js';
import { parseProgram } from '../../../codegen/syntax/program-syntax.js';
import { sourceOfScript } from './debugger.js';

/** A function, field initialiser or static block in a script. */
interface Region {
  readonly start: Position;
  readonly end: Position;
  readonly ownsThis: boolean;
}

const HAS_A_FRAME = /Function|^PropertyDefinition$|^StaticBlock$/;

/** Whether the code at `position` is written in the very function that a frame is running. */
export function isWrittenIn(
  { location }: Debugger.CallFrame,
  position: Debugger.Location,
): boolean {
  return sharesRegion(location, position, () => true);
}

/** Whether `this` means the same, by the text, in a frame and in the code at `position`. */
export function sharesThis({ location }: Debugger.CallFrame, position: Debugger.Location): boolean {
  return sharesRegion(location, position, ({ ownsThis }) => ownsThis);
}

function sharesRegion(
  a: Debugger.Location,
  b: Debugger.Location,
  counts: (region: Region) => boolean,
): boolean {
  if (a.scriptId !== b.scriptId) return false;
  const regions = regionsOf(a.scriptId);
  const [first, second] = [a, b].map(place =>
    regions.findLast(region => counts(region) && isInside(place, region)),
  );
  return first === second;
}

/** An arrow function's position is its first character, which counts as outside it. */
function isInside(
  { lineNumber, columnNumber = 0 }: Debugger.Location,
  { start, end }: Region,
): boolean {
  const compare = ({ line, column }: Position): number =>
    lineNumber + 1 - line || columnNumber - column;
  return compare(start) > 0 && compare(end) < 0;
}

const regionsOf = memoize((scriptId: string) =>
  regionsIn(parseProgram(sourceOfScript(scriptId), { locations: true })),
);

function regionsIn(node: AnyNode): Region[] {
  const inner = childrenOf(node).flatMap(regionsIn);
  if (!HAS_A_FRAME.test(node.type) || !node.loc) return inner;
  const { start, end } = node.loc;
  return [{ start, end, ownsThis: node.type !== 'ArrowFunctionExpression' }, ...inner];
}
