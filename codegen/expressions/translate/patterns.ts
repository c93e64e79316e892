import type { ArrayPattern, ObjectPattern, Pattern } from 'acorn';
import { jsTypeOf } from '../../types/data-type.js';
import { absenceOf, ALWAYS_NULL } from '../ir/absence.js';
import { decline } from '../ir/untranslatable.js';
import { callMethod } from '../operations/members.js';
import { literal } from '../primitives/scalar.js';
import { absentAs, nullableOf } from './absence.js';
import { branch, choose } from './branch.js';
import { toOperand } from './calls.js';
import { asBase } from './chain.js';
import { evaluate, visit } from './evaluate.js';
import { memberOf, partNamed, staticKey } from './members.js';
import { applyBinary, applyLogical } from './operators.js';
import type { Scope } from './scope.js';
import { toShape, tupleShape } from './shape.js';
import type { Value } from './value.js';

/** Gives a value to a variable, or its parts to the variables of a destructuring. */
export function bindPattern(pattern: Pattern, value: Value, scope: Scope): void {
  visit(pattern, scope, () => {
    switch (pattern.type) {
      case 'Identifier':
        if (value.kind === 'expression' && value.isIterator) decline('an iterator in a variable');
        scope.write(pattern.name, value);
        break;
      case 'ObjectPattern':
        bindObject(pattern, asBase(value), scope);
        break;
      case 'ArrayPattern':
        bindArray(pattern, asBase(value), scope);
        break;
      case 'AssignmentPattern': {
        const fallback = (): Value => evaluate(pattern.right, scope);
        bindPattern(pattern.left, orDefault(value, fallback, scope), scope);
        break;
      }
      default:
        decline('a write to a property');
    }
  });
}

/** A default replaces `undefined` and a row's missing value, but not `null`. */
function orDefault(value: Value, fallback: () => Value, scope: Scope): Value {
  const { isNull } = absenceOf(nullableOf(value));
  if (isNull === true) return value;
  if (isNull === false) return applyLogical('??', value, fallback, scope);
  const isUnset = applyBinary('===', value, literal(undefined), scope);
  const [standIn, given] = branch(isUnset, scope, fallback, () => absentAs(value, ALWAYS_NULL));
  return choose(isUnset, standIn, given, scope.settings);
}

function bindObject(pattern: ObjectPattern, object: Value, scope: Scope): void {
  const taken: string[] = [];
  for (const property of pattern.properties) {
    if (property.type === 'Property') {
      const name =
        staticKey(property.key, property.computed, scope) ?? decline('a key chosen by the row');
      taken.push(name);
      bindPattern(property.value, memberOf(object, name, property.key, scope), scope);
    } else {
      const shape = toShape(object) ?? decline('a rest property');
      const gone = taken.map(name => partNamed(shape, name, property, scope.frame.fn));
      const parts = shape.parts.filter(part => !gone.includes(part));
      const { label, sample } = shape;
      bindPattern(property.argument, { kind: 'shape', parts, label, sample }, scope);
    }
  }
}

function bindArray(pattern: ArrayPattern, array: Value, scope: Scope): void {
  const shape = toShape(array);
  const kind =
    array.kind === 'expression'
      ? jsTypeOf(array.type)
      : array.kind === 'constant' && array.value.kind;
  // Strings, sets and maps are taken apart by iteration, not by position.
  if (!shape?.tuple && kind !== 'array' && kind !== 'null') decline('destructuring by iteration');

  pattern.elements.forEach((element, index) => {
    if (element?.type === 'RestElement') {
      const rest = shape
        ? tupleShape(shape.parts.slice(index).map(part => part.value))
        : callMethod(toOperand(array, scope), 'slice', [literal(index)], scope.settings);
      bindPattern(element.argument, rest, scope);
    } else if (element) {
      bindPattern(element, memberOf(array, String(index), element, scope), scope);
    }
  });
}
