import { commonType, convert } from '../operations/convert.js';
import { literal } from '../operations/scalar.js';
import { toExpression, toShape } from '../translate/shape.js';
import type { Data, Part, Shape } from '../translate/value.js';
import { jsTypeOf } from '../types/data-type.js';
import { findField } from '../types/find-field.js';

/**
 * Two rows or keys in one layout and with the same types, so that their leaves pair up. Properties
 * match by name. `refuse` is told in a sentence how they differ.
 */
export function align(
  a: Data,
  b: Data,
  refuse: (difference: string) => never,
  path = '',
): [Data, Data] {
  const [first, second] = [toShape(a), toShape(b)];
  const arePaired = first?.tuple
    ? second?.tuple && first.parts.length === second.parts.length
    : !second?.tuple;
  if (first && second && arePaired && (a.kind === 'shape' || b.kind === 'shape')) {
    return alignShapes(first, second, refuse, path);
  }
  const [left, right] = [toExpression(a), toExpression(b)];
  const type = commonType(left.type, right.type);
  if (!type) {
    const [x, y] = [jsTypeOf(left.type), jsTypeOf(right.type)];
    const subject = path === '' ? 'They hold' : `\`${path}\` holds`;
    refuse(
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

function alignShapes(
  a: Shape,
  b: Shape,
  refuse: (difference: string) => never,
  path: string,
): [Shape, Shape] {
  const pathOf = ({ property }: Part): string => (path === '' ? property : `${path}.${property}`);
  const unmatched = new Set(b.parts);
  const pairs = a.parts.map((part, index) => {
    // Most often both sides have one order, and then wide rows need no search.
    const beside = b.parts[index];
    const match =
      (beside?.property === part.property && unmatched.has(beside) ? beside : undefined) ??
      findField([...unmatched], part.property) ??
      refuse(`Only the left has \`${pathOf(part)}\`.`);
    unmatched.delete(match);
    const { name, property } = part;
    return align(part.value, match.value, refuse, pathOf(part)).map(value => ({
      name,
      property,
      value,
    }));
  });
  for (const part of unmatched) refuse(`Only the right has \`${pathOf(part)}\`.`);

  const side = (shape: Shape, index: number): Shape => ({
    ...shape,
    parts: pairs.flatMap(pair => pair[index] ?? []),
    present: (a.present ?? b.present) && (shape.present ?? literal(true)),
  });
  return [side(a, 0), side(b, 1)];
}
