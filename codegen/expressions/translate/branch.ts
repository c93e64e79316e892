import type { Expression } from '../ir/expression.js';
import type { Settings } from '../ir/operand.js';
import { attempt, Untranslatable } from '../ir/untranslatable.js';
import { eitherAbsence } from '../primitives/absence.js';
import { NULL } from '../primitives/build.js';
import { conditional, truthy } from '../primitives/logic.js';
import { literal } from '../primitives/scalar.js';
import { conditionOf, nullableOf } from './absence.js';
import type { Scope } from './scope.js';
import { isColumnOf, nullMeaningAmong, toData, toExactExpression, toShape } from './shape.js';
import { isNullValue, type Data, type Part, type Shape, type Value } from './value.js';

/** Whether any value is truthy. */
export function truthOf(value: Value): Expression {
  if (value.kind === 'expression') return truthy(value);
  return value.kind === 'shape' && value.present ? truthy(value.present) : literal(true);
}

/** Translates two branches, after which each variable holds what the branch taken left in it. */
export function branch<A, B>(
  test: Expression,
  scope: Scope,
  whenTrue: () => A,
  whenFalse: () => B,
): [A, B] {
  const { frame } = scope;
  const before = frame.values;
  frame.values = new Map(before);
  const first = whenTrue();
  const afterFirst = frame.values;
  frame.values = new Map(before);
  const second = whenFalse();

  for (const [variable, a] of afterFirst) {
    const b = frame.values.get(variable) ?? a;
    if (b instanceof Untranslatable) continue;
    const merged =
      a instanceof Untranslatable ? a : attempt(() => choose(test, a, b, scope.settings));
    frame.values.set(variable, merged);
  }
  return [first, second];
}

/** `test ? a : b`. Objects are chosen part by part, so that each part stays its own column. */
export function choose(test: Expression, a: Value, b: Value, settings: Settings): Value {
  return a === b ? a : chooseData(test, toData(a, settings), toData(b, settings));
}

export function chooseData(test: Expression, a: Data, b: Data): Data {
  const [first, second] = [a, b].map(side => (isNullValue(side) ? NO_OBJECT : toShape(side)));
  const isLiteral = a.kind === 'shape' || b.kind === 'shape';
  if (!isLiteral || !first || !second || first.tuple || second.tuple) {
    return conditional(test, toExactExpression(a), toExactExpression(b));
  }
  const properties = new Map([...first.parts, ...second.parts].map(part => [part.property, part]));
  const parts = [...properties.values()].map(({ name, property }): Part => {
    const [x, y] = [first, second].map(side => side.parts.find(p => p.property === property));
    return {
      name,
      property,
      value: chooseData(test, x?.value ?? filler(first), y?.value ?? filler(second)),
      defined: chooseFlag(test, definedFlag(first, x), definedFlag(second, y)),
      isConditional: isConditional(first, x) || isConditional(second, y),
      isReordered:
        [x, y].some(part => part?.isReordered) ||
        (x && y && first.parts.indexOf(x) !== second.parts.indexOf(y)),
      nullMeans: nullMeaningAmong([x, y]),
      fromColumn: isColumnOf(first, x) || isColumnOf(second, y),
    };
  });
  const areRows = [first, second].every(side => side.label !== undefined || side === NO_OBJECT);
  const label = areRows ? (first.label ?? second.label) : undefined;
  const sample = first.sample ?? second.sample;
  const present = chooseFlag(test, first.present, second.present);
  const absence = eitherAbsence(conditionOf(test), nullableOf(a), nullableOf(b));
  return { kind: 'shape', parts, label, sample, present, absence };
}

const NO_OBJECT: Shape = {
  kind: 'shape',
  parts: [],
  get present() {
    return literal(false);
  },
};

/** The value of a property that one side lacks. */
function filler(shape: Shape): Expression {
  return shape === NO_OBJECT ? NULL : literal(undefined);
}

function definedFlag(shape: Shape, part: Part | undefined): Expression | undefined {
  return part || shape === NO_OBJECT ? part?.defined : literal(false);
}

function isConditional(shape: Shape, part: Part | undefined): boolean {
  return part ? part.isConditional === true : shape !== NO_OBJECT;
}

/** A flag that is absent is true on every row. */
function chooseFlag(test: Expression, a?: Expression, b?: Expression): Expression | undefined {
  return (a ?? b) && conditional(test, a ?? literal(true), b ?? literal(true));
}
