/**
 * A row has one missing value, which reaches Node as `null`. These edits make the user's code take
 * it for `undefined` as well, as it does in SQL. Other values keep JavaScript's two.
 */
import type { AnyNode, AssignmentPattern } from 'acorn';
import { isNullLiteral } from '../capture/role.js';
import { childrenOf } from '../syntax/children.js';
import { isFunctionNode } from '../syntax/function-node.js';
import { undefinedTest } from '../syntax/undefined-test.js';
import type { RowFlow } from './row-flow.js';

export type Edit = readonly [start: number, end: number, replacement: string];

/** What the edits refer to. No object has the key `$$absent`, so its default always applies. */
export const HELPERS = 'const $$one = value => value ?? undefined, $$absent = Symbol();\n';

/** The variable that holds a value while its default is decided. */
export const TEMPORARY = /\$\$held\d+/g;

const NEVER_MISSING = /^(Binary|Unary|Update)Expression$|Literal$/;

const TRAILING_COMMA = /^(\s|\/\*((?!\*\/)[^])*\*\/|\/\/.*(?!.))*,/;

/** The edits of some code. Those at one position come in the order that their nesting needs. */
export function missingValueEdits(node: AnyNode, text: string, flow: RowFlow): Edit[] {
  const sides = comparedIn(node, flow);
  const elements = elementsToKey(node, flow);
  const last = elements.at(-1);
  const comma = last && TRAILING_COMMA.exec(text.slice(last.end))?.[0];
  const defaults = [...elements, ...(node.type === 'Property' ? [node.value] : [])].filter(
    element => hasDefault(element, flow),
  );

  return [
    ...sides.map(side => before(side, ' $$one((')),
    ...elements.map((element, index) => before(element, index === 0 ? '...{ 0: ' : `${index}: `)),
    ...(node.type === 'Property' && defaults.length > 0 ? spelledOut(node, text) : []),
    ...defaults.flatMap(openDefault),
    ...childrenOf(node).flatMap(child => missingValueEdits(child, text, flow)),
    ...defaults.map(({ right, end }): Edit => [right.end, end, '))']),
    ...(last ? [[last.end, last.end + (comma?.length ?? 0), ' }'] as const] : []),
    ...sides.map(({ end }): Edit => [end, end, '))']),
  ];
}

const before = ({ start }: AnyNode, text: string): Edit => [start, start, text];

/** The operands of a test that would tell a row's `null` from `undefined`. */
function comparedIn(node: AnyNode, { holds }: RowFlow): AnyNode[] {
  const mayBeMissing = (side: AnyNode): boolean =>
    isNullLiteral(side) || !NEVER_MISSING.test(side.type);
  // A test against `null` alone already finds the row's missing value.
  const isNull = (side: AnyNode): boolean => side.type === 'Literal' && side.raw === 'null';
  const ifAnyHolds = (sides: AnyNode[]): AnyNode[] =>
    sides.filter(side => !isNull(side)).length > 1 && sides.some(holds) ? sides : [];

  if (node.type === 'SwitchStatement') {
    const tests = node.cases.flatMap(({ test }) => test ?? []);
    return ifAnyHolds([node.discriminant, ...tests].filter(mayBeMissing));
  }
  if (node.type !== 'BinaryExpression') return [];
  const subject = undefinedTest(node)?.subject;
  if (subject) return [subject].filter(holds);
  const isStrict = node.operator === '===' || node.operator === '!==';
  return isStrict ? ifAnyHolds([node.left, node.right].filter(mayBeMissing)) : [];
}

function hasDefault(node: AnyNode | null, { holds }: RowFlow): node is AssignmentPattern {
  return node?.type === 'AssignmentPattern' && holds(node);
}

/**
 * Only an object pattern has room to test a value, so `(a, b = 1, c)` is written as
 * `(a, ...{ 0: b = 1, 1: c })`. A list that has a rest element or a hole after the default cannot be.
 */
function elementsToKey(node: AnyNode, flow: RowFlow): AnyNode[] {
  const list = isFunctionNode(node)
    ? node.params
    : node.type === 'ArrayPattern'
      ? node.elements
      : [];
  const first = list.findIndex(element => hasDefault(element, flow));
  const tail = first < 0 ? [] : list.slice(first);
  return tail.every(element => element !== null) && tail.at(-1)?.type !== 'RestElement' ? tail : [];
}

/** `{ note = '' }` gets its key, as in `{ note: note = '' }`. */
function spelledOut(
  { shorthand, key }: Extract<AnyNode, { type: 'Property' }>,
  text: string,
): Edit[] {
  return shorthand ? [before(key, `${text.slice(key.start, key.end)}: `)] : [];
}

/** After a key, `name = value` becomes `$$held, [$$absent]: name = $$held ?? ((value))`. */
function openDefault({ start, left, right }: AssignmentPattern): Edit[] {
  const held = `$$held${start}`;
  return [
    [start, left.start, `${held}, [$$absent]: `],
    [left.end, right.start, ` = ${held} ?? ((`],
  ];
}
