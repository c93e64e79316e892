import type { AnyNode, MemberExpression, ObjectExpression, SpreadElement } from 'acorn';
import { attempt, Untranslatable } from '../../expressions/ir/untranslatable.js';
import { evaluate } from '../../expressions/translate/evaluate.js';
import { evaluateObject } from '../../expressions/translate/literals.js';
import { staticKey } from '../../expressions/translate/members.js';
import type { Scope } from '../../expressions/translate/scope.js';
import { toData, toShape } from '../../expressions/translate/shape.js';
import type { Data, Part } from '../../expressions/translate/value.js';
import { freeReferences } from '../../syntax/free-references.js';
import { propertyName } from '../../syntax/property-name.js';
import type { Attempt, Cut } from './cut.js';
import { isPrimitiveValue, type Piece } from './sharing.js';

/** A property, an item or a spread of the literal that a lambda returns, or else all it returns. */
export interface ResultPiece extends Piece {
  /** For a spread, the `...` too. */
  readonly node: AnyNode;
  readonly sql: Attempt<Data>;
  /** Whether it is a spread that may replace earlier properties. */
  readonly overrides?: boolean;
  /** For the spread of a variable, as in `...o`: its properties, which are pieces by themselves. */
  readonly properties?: readonly SpreadProperty[];
}

export interface SpreadProperty extends Piece {
  /** Code that reads it. No such code was written, so its range is that of the variable. */
  readonly node: MemberExpression;
  readonly part: Part;
}

/** The pieces of what a lambda returns, in source order, each translated if SQL can say it. */
export function piecesOf(node: AnyNode, cut: Cut): ResultPiece[] {
  const { scope } = cut;
  if (node.type === 'ArrayExpression' && isDivisible(node, scope)) {
    return node.elements.flatMap(element => (element ? piecesOf(element, cut) : []));
  }
  if (node.type === 'ObjectExpression' && isDivisible(node, scope)) {
    return node.properties.flatMap((property, index) =>
      property.type === 'Property'
        ? piecesOf(property.value, cut)
        : spreadPiece(node, property, index, cut),
    );
  }
  const sql = cut.attempt(() => toData(evaluate(node, scope), scope.settings));
  return [
    {
      node,
      sql,
      inNode: sql.value instanceof Untranslatable,
      givesPrimitive: isPrimitiveValue(sql.value),
      reads: () => cut.reads.of(node),
    },
  ];
}

/** Whether SQL can put a literal together from its values, wherever each is computed. */
function isDivisible(literal: AnyNode, scope: Scope): boolean {
  if (literal.type === 'ArrayExpression') {
    return literal.elements.every(element => element?.type !== 'SpreadElement');
  }
  const isFixed = (key: AnyNode): boolean =>
    (key.type === 'Identifier' || !freeReferences(key).some(({ name }) => scope.declares(name))) &&
    typeof attempt(() => staticKey(key, true, scope)) === 'string';
  return (literal as ObjectExpression).properties.every(
    property =>
      property.type === 'SpreadElement' ||
      (property.kind === 'init' &&
        (property.computed
          ? isFixed(property.key)
          : propertyName(property.key, false) !== '__proto__')),
  );
}

function spreadPiece(
  literal: ObjectExpression,
  node: SpreadElement,
  index: number,
  cut: Cut,
): ResultPiece {
  const { scope } = cut;
  const { argument } = node;
  const sql = cut.attempt(() => evaluateObject({ ...literal, properties: [node] }, scope));
  const piece = { node, sql, overrides: index > 0, inNode: sql.value instanceof Untranslatable };
  const variable = freeReferences(argument).find(
    reference => reference.node === argument && scope.declares(reference.name),
  );
  if (sql.value instanceof Untranslatable || !variable) {
    return { ...piece, givesPrimitive: false, reads: () => cut.reads.of(argument) };
  }

  const replaced = new Set(
    literal.properties
      .slice(index + 1)
      .map(later => later.type === 'Property' && propertyName(later.key, later.computed)),
  );
  const properties = (toShape(sql.value)?.parts ?? [])
    .filter(({ property }) => !replaced.has(property))
    .map((part): SpreadProperty => {
      const member = memberOf(argument, part.property);
      const givesPrimitive = isPrimitiveValue(part.value);
      return {
        node: member,
        part,
        inNode: false,
        givesPrimitive,
        reads: () => cut.reads.of(member),
      };
    });
  return { ...piece, properties, givesPrimitive: true, reads: () => cut.reads.ofKeys(variable) };
}

function memberOf(object: SpreadElement['argument'], name: string): MemberExpression {
  const { start, end } = object;
  const property = { type: 'Literal', value: name, start, end } as const;
  return { type: 'MemberExpression', object, property, computed: true, optional: true, start, end };
}
