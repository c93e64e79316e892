import { NULL } from '../../expressions/primitives/build.js';
import { commonType, convert } from '../../expressions/primitives/convert.js';
import { truthy } from '../../expressions/primitives/logic.js';
import { literal } from '../../expressions/primitives/scalar.js';
import { nullMeaningAmong, toExpression, toShape } from '../../expressions/translate/shape.js';
import type { Data, Part, Shape } from '../../expressions/translate/value.js';
import { isNullValue } from '../../expressions/translate/value.js';
import { jsTypeOf } from '../../types/data-type.js';
import { findField } from '../../types/find-field.js';

export interface Alignment {
  /** Throws the caller's error, given a sentence on how the two differ. */
  readonly refuse: (difference: string) => never;
  /** Whether a property that one side lacks is null there, if either side's keys were sampled. */
  readonly fillsSampled?: boolean;
  /** Whether a key that an object lacks stays apart from one that is null. */
  readonly keepsAbsent?: boolean;
}

/**
 * Two rows or keys in one layout and with the same types, so that their leaves pair up. Properties
 * match by name.
 */
export function align(a: Data, b: Data, rules: Alignment, path = ''): [Data, Data] {
  const [first, second] = [shapeBeside(a, b), shapeBeside(b, a)];
  const arePaired = first?.tuple
    ? second?.tuple && first.parts.length === second.parts.length
    : !second?.tuple;
  const isByPart = a.kind === 'shape' || b.kind === 'shape' || mayFill(first, second, rules);
  if (first && second && arePaired && isByPart) {
    return alignShapes(first, second, rules, path);
  }
  const [left, right] = [toExpression(a), toExpression(b)];
  const type = commonType(left.type, right.type);
  if (!type) {
    const [x, y] = [jsTypeOf(left.type), jsTypeOf(right.type)];
    const subject = path === '' ? 'They hold' : `\`${path}\` holds`;
    return rules.refuse(
      x === y
        ? `${subject} ${x} values of different types.`
        : `${subject} ${x} values on the left and ${y} values on the right.`,
    );
  }
  return [
    { ...convert(left, type), column: left.column },
    { ...convert(right, type), column: right.column },
  ];
}

/** The parts of some data. Beside an object or a tuple, a null is a missing one of those. */
function shapeBeside(data: Data, other: Data): Shape | undefined {
  if (!isNullValue(data) || other.kind !== 'shape') return toShape(data);
  const parts = other.parts.map(part => ({ ...part, value: data }));
  return { ...other, parts, present: literal(false) };
}

function mayFill(a: Shape | undefined, b: Shape | undefined, rules: Alignment): boolean {
  return rules.fillsSampled === true && [a, b].some(side => side?.sample && !side.tuple);
}

function alignShapes(a: Shape, b: Shape, rules: Alignment, path: string): [Shape, Shape] {
  const pathOf = ({ property }: Part): string => (path === '' ? property : `${path}.${property}`);
  const absent = (part: Part, side: string): Part =>
    mayFill(a, b, rules)
      ? { ...part, value: NULL, nullMeans: 'absent' }
      : rules.refuse(`Only the ${side} has \`${pathOf(part)}\`.`);
  const pair = (left: Part, right: Part): Part[] => {
    const { name, property } = left;
    const nullMeans = nullMeaningAmong([left, right]);
    const [x, y] = align(left.value, right.value, rules, pathOf(left));
    const mayLack = rules.keepsAbsent === true && (left.defined ?? right.defined) !== undefined;
    const aligned = ({ defined }: Part, value: Data): Part => ({
      name,
      property,
      value,
      nullMeans,
      defined: mayLack ? truthy(defined ?? literal(true)) : undefined,
      isConditional: left.isConditional === true || right.isConditional === true,
      fromColumn: left.fromColumn,
    });
    return [aligned(left, x), aligned(right, y)];
  };

  const unmatched = new Set(b.parts);
  const pairs = a.parts.map((part, index) => {
    // Most often both sides have one order, and then wide rows need no search.
    const beside = b.parts[index];
    const match =
      (beside?.property === part.property && unmatched.has(beside) ? beside : undefined) ??
      findField([...unmatched], part.property) ??
      absent(part, 'left');
    unmatched.delete(match);
    return pair(part, match);
  });
  for (const part of unmatched) pairs.push(pair(absent(part, 'right'), part));

  const side = (shape: Shape, index: number): Shape => ({
    ...shape,
    parts: pairs.flatMap(pair => pair[index] ?? []),
    sample: a.sample ?? b.sample,
    present: (a.present ?? b.present) && (shape.present ?? literal(true)),
  });
  return [side(a, 0), side(b, 1)];
}
