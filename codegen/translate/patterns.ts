import type { ArrayPattern, ObjectPattern, Pattern } from 'acorn';
import { decline } from '../expression/untranslatable.js';
import { callMethod } from '../operations/members.js';
import { literal } from '../operations/scalar.js';
import { jsTypeOf } from '../types/data-type.js';
import { toOperand } from './calls.js';
import { evaluate, visit } from './evaluate.js';
import { memberOf, partNamed, staticKey } from './members.js';
import { applyLogical } from './operators.js';
import type { Scope } from './scope.js';
import { toShape, tupleShape } from './shape.js';
import type { Value } from './value.js';

/** Gives a value to a variable, or its parts to the variables of a destructuring. */
export function bindPattern(pattern: Pattern, value: Value, scope: Scope): void {
  visit(pattern, scope, () => {
    switch (pattern.type) {
      case 'Identifier':
        scope.write(pattern.name, value);
        break;
      case 'ObjectPattern':
        bindObject(pattern, value, scope);
        break;
      case 'ArrayPattern':
        bindArray(pattern, value, scope);
        break;
      case 'AssignmentPattern': {
        // A default is for `undefined`, which in a row is the same value as `null`.
        const fallback = (): Value => evaluate(pattern.right, scope);
        bindPattern(pattern.left, applyLogical('??', value, fallback, scope), scope);
        break;
      }
      default:
        decline('a write to a property');
    }
  });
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
