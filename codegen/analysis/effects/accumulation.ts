import type { AnyNode, AssignmentExpression } from 'acorn';
import type { Trail } from '../../syntax/is-unused.js';
import { operandsOf } from '../../syntax/operands-of.js';
import { parseFunction } from '../../syntax/parse-function.js';
import { globalAt } from '../captured-at.js';
import { isNullLiteral } from '../role.js';
import type { CallFrame } from '../walk.js';
import type { Merge } from './write.js';

/** A write in one of the forms whose result does not depend on the order of the rows. */
export interface Accumulation {
  /** `add` is a sum or a joining of text, as the value's type decides. */
  readonly merge: Exclude<Merge, 'text'> | 'add';
  /** The whole write, guard included. Its value is one task's subtotal, so nothing may use it. */
  readonly trail: Trail;
  /** Where the form itself reads the running value. */
  readonly reads: readonly AnyNode[];
  /** Code that the running value may keep from running. */
  readonly guarded: readonly AnyNode[];
  /** Set when it assigns `true` or `false` outright. */
  readonly constant?: boolean;
}

type Form = Pick<Accumulation, 'merge' | 'reads'> & Partial<Accumulation>;
type Same = (a: AnyNode, b: AnyNode) => boolean;

/** What a statement such as `if (test) write` or `test && write` asks before it writes. */
interface Guard {
  readonly conditions: readonly AnyNode[];
  /** Set for `test || write`. */
  readonly negated: boolean;
  readonly trail: Trail;
}

const BY_OPERATOR: Partial<Record<string, Accumulation['merge']>> = {
  '+=': 'add',
  '-=': 'sum',
  '||=': 'or',
  '&&=': 'and',
};

const EXTREMES: Partial<Record<string, 'max' | 'min'>> = { 'Math.max': 'max', 'Math.min': 'min' };

/** Recognises the write whose trail this is, in the forms that people and minifiers give it. */
export function accumulationOf(trail: Trail, frame: CallFrame): Accumulation | undefined {
  const [write] = trail;
  const plain = { trail, reads: [], guarded: [] };
  if (write?.type === 'UpdateExpression') return { ...plain, merge: 'sum' };
  if (write?.type !== 'AssignmentExpression') return undefined;

  const textOf = (node: AnyNode): string => withoutLayout(sourceOf(node, frame));
  const same: Same = (a, b) => textOf(a) === textOf(b);
  const merge = BY_OPERATOR[write.operator];
  if (merge)
    return { ...plain, merge, guarded: merge === 'or' || merge === 'and' ? [write.right] : [] };
  if (write.operator !== '=') return undefined;

  const guard = guardOf(trail);
  const form =
    (guard && guardedForm(write, guard, same)) ??
    flagForm(write, same) ??
    sumForm(write, same) ??
    extremeForm(write, same, frame);
  return form && { ...plain, ...form };
}

function sourceOf({ start, end }: AnyNode, frame: CallFrame): string {
  return parseFunction(frame.fn.source).text.slice(start, end);
}

/** Code without the spaces and parentheses that coverage counters leave, except inside strings. */
function withoutLayout(text: string): string {
  return text.replace(/("(?:\\.|[^"])*"|'(?:\\.|[^'])*')|\s+/g, '$1').replace(/^\((.*)\)$/, '$1');
}

function guardOf(trail: Trail): Guard | undefined {
  const [node, parent] = trail;
  const above = trail.slice(1);
  switch (parent?.type) {
    case 'LogicalExpression': {
      if (parent.right !== node || parent.operator === '??') return undefined;
      const negated = parent.operator === '||';
      return { conditions: operandsOf(parent.left, parent.operator), negated, trail: above };
    }
    case 'IfStatement':
      if (parent.consequent !== node || !isEmpty(parent.alternate)) return undefined;
      return { conditions: operandsOf(parent.test, '&&'), negated: false, trail: above };
    case 'BlockStatement':
      return parent.body.every(other => other === node || isEmpty(other))
        ? guardOf(above)
        : undefined;
    case 'ExpressionStatement':
      return guardOf(above);
    default:
      return undefined;
  }
}

function isEmpty(node: AnyNode | null | undefined): boolean {
  return (
    !node ||
    node.type === 'EmptyStatement' ||
    (node.type === 'BlockStatement' && node.body.every(isEmpty))
  );
}

/** `if (x > max) max = x`, `if (!found && test) found = true`, `found || (found = test)`. */
function guardedForm(
  { left, right }: AssignmentExpression,
  guard: Guard,
  same: Same,
): Form | undefined {
  const { conditions, negated, trail } = guard;
  for (const condition of conditions) {
    const isNot = condition.type === 'UnaryExpression' && condition.operator === '!';
    const subject = isNot ? condition.argument : condition;
    const form: Form | undefined = same(subject, left)
      ? { merge: isNot === negated ? 'and' : 'or', reads: [subject] }
      : negated
        ? undefined
        : comparison(condition, left, right, same);
    if (form) return { ...form, trail, guarded: [...conditions, right] };
  }
  return undefined;
}

/** `x > max`, either way round, perhaps after `max === null ||`. */
function comparison(
  test: AnyNode,
  target: AnyNode,
  candidate: AnyNode,
  same: Same,
): Form | undefined {
  const operands = operandsOf(test, '||');
  const last = operands.pop();
  const nullChecks = operands.map(operand => nullCheck(operand, target, same));
  if (last?.type !== 'BinaryExpression' || !/^[<>]=?$/.test(last.operator)) return undefined;
  if (!nullChecks.every(read => read !== undefined)) return undefined;
  const isTargetLast = same(last.right, target);
  const [read, other] = isTargetLast ? [last.right, last.left] : [last.left, last.right];
  if (!same(read, target) || !same(other, candidate)) return undefined;
  const merge = last.operator.startsWith('>') === isTargetLast ? 'max' : 'min';
  return { merge, reads: [read, ...nullChecks] };
}

function nullCheck(test: AnyNode, target: AnyNode, same: Same): AnyNode | undefined {
  if (test.type !== 'BinaryExpression' || !/^===?$/.test(test.operator)) return undefined;
  const sides = [test.left, test.right];
  return sides.some(isNullLiteral) ? sides.find(side => same(side, target)) : undefined;
}

/** `found = true`, `found = found || test`. */
function flagForm({ left, right }: AssignmentExpression, same: Same): Form | undefined {
  const constant = booleanOf(right);
  if (constant !== undefined) return { merge: constant ? 'or' : 'and', reads: [], constant: true };
  if (right.type !== 'LogicalExpression' || right.operator === '??') return undefined;
  const operands = operandsOf(right, right.operator);
  const index = operands.findIndex(operand => same(operand, left));
  if (index < 0) return undefined;
  const merge = right.operator === '||' ? 'or' : 'and';
  return { merge, reads: operands.slice(index, index + 1), guarded: operands.slice(index + 1) };
}

/** Minifiers write `!0` and `!1`. */
function booleanOf(node: AnyNode): boolean | undefined {
  if (node.type === 'Literal') return typeof node.value === 'boolean' ? node.value : undefined;
  const isNot = node.type === 'UnaryExpression' && node.operator === '!';
  return isNot && node.argument.type === 'Literal' ? !node.argument.value : undefined;
}

/** `total = total + a - b`, `total = a + total`. */
function sumForm({ left, right }: AssignmentExpression, same: Same): Form | undefined {
  if (right.type === 'BinaryExpression' && right.operator === '+' && same(right.right, left)) {
    return { merge: 'sum', reads: [right.right] };
  }
  let merge: Form['merge'] = 'add';
  let first: AnyNode = right;
  while (first.type === 'BinaryExpression' && (first.operator === '+' || first.operator === '-')) {
    if (first.operator === '-') merge = 'sum';
    first = first.left;
  }
  return first !== right && same(first, left) ? { merge, reads: [first] } : undefined;
}

/** `max = Math.max(max, x)`, `max = Math.max(max ?? x, x)`, `max = x > max ? x : max`. */
function extremeForm(
  { left, right }: AssignmentExpression,
  same: Same,
  frame: CallFrame,
): Form | undefined {
  if (right.type === 'CallExpression') {
    const merge = EXTREMES[globalAt(right.callee, frame)];
    const isStart = (node: AnyNode): boolean =>
      right.arguments.some(arg => same(arg, node)) ||
      /^-?(\d+|Infinity|1\/0)$/.test(sourceOf(node, frame));
    const read = right.arguments
      .map(arg =>
        arg.type === 'LogicalExpression' && arg.operator === '??' && isStart(arg.right)
          ? arg.left
          : arg,
      )
      .find(arg => same(arg, left));
    return merge && read && { merge, reads: [read] };
  }
  if (right.type !== 'ConditionalExpression') return undefined;
  const { test, consequent, alternate } = right;
  const keepsWhenTrue = same(consequent, left);
  const [kept, candidate] = keepsWhenTrue ? [consequent, alternate] : [alternate, consequent];
  const form = same(kept, left) ? comparison(test, left, candidate, same) : undefined;
  if (!form || (keepsWhenTrue && form.reads.length > 1)) return undefined;
  const merge = (form.merge === 'max') === keepsWhenTrue ? 'min' : 'max';
  return { merge, reads: [...form.reads, kept], guarded: [test, candidate] };
}
