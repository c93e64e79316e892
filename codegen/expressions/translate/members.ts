import type { AnyNode, MemberExpression } from 'acorn';
import { capturedMember } from '../../analysis/captured-at.js';
import type { Captured, CapturedFunction } from '../../analysis/captured.js';
import { notCarried } from '../../errors/not-carried.js';
import { quote } from '../../errors/quote.js';
import { TypesparkError } from '../../errors/typespark-error.js';
import { propertyName } from '../../syntax/property-name.js';
import { suggestFields } from '../../types/find-field.js';
import { IncompleteSample } from '../../types/sample.js';
import { decline } from '../ir/untranslatable.js';
import { readIndex, readProperty } from '../operations/members.js';
import { NULL } from '../primitives/build.js';
import { literal } from '../primitives/scalar.js';
import { chooseData } from './branch.js';
import { toOperand } from './calls.js';
import { evaluateExpression } from './evaluate.js';
import { fromCaptured } from './from-captured.js';
import type { Scope } from './scope.js';
import { findPart, knownShape, toShape } from './shape.js';
import { isNullValue, type Part, type Shape, type Value } from './value.js';

export function evaluateMember(object: Value, node: MemberExpression, scope: Scope): Value {
  const name = staticKey(node.property, node.computed, scope);
  if (name !== undefined) return memberOf(object, name, node, scope);
  if (isNullValue(object)) return object;
  return readIndex(
    toOperand(object, scope),
    evaluateExpression(node.property, scope),
    scope.settings,
  );
}

/** The name that a key has on every row, if it has one: `a.b`, `a['b']`, `a[capturedName]`. */
export function staticKey(key: AnyNode, computed: boolean, scope: Scope): string | undefined {
  const written = propertyName(key, computed);
  if (written !== undefined) return written;
  const { values } = scope.frame;
  // The key is translated again if it varies, so its assignments must not count twice.
  scope.frame.values = new Map(values);
  const value = evaluateExpression(key, scope).constant?.value;
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  scope.frame.values = values;
  return undefined;
}

/** `object[name]`. `node` is the code that asks, for the message when there is no such column. */
export function memberOf(object: Value, name: string, node: AnyNode, scope: Scope): Value {
  if (isNullValue(object)) return object;
  if (object.kind === 'handle') return object.members.get(name) ?? decline(`\`${name}\``);

  const shape = name === 'length' ? toShape(object) : knownShape(object);
  if (shape?.tuple && name === 'length') {
    const length = literal(shape.parts.length);
    return shape.present ? chooseData(shape.present, length, NULL) : length;
  }
  if (shape) return partNamed(shape, name, node, scope.frame.fn)?.value ?? literal(undefined);

  const member = object.kind === 'constant' ? constantMember(object.value, name) : undefined;
  if (member) return fromCaptured(member);
  const operand = toOperand(object, scope);
  const isPosition = String(Number(name)) === name;
  return isPosition
    ? readIndex(operand, literal(Number(name)), scope.settings)
    : readProperty(operand, name);
}

/** The part that a property means. An object that code made may lack it; a table's row may not. */
export function partNamed(
  shape: Shape,
  name: string,
  node: AnyNode,
  fn: CapturedFunction,
): Part | undefined {
  const isColumn = shape.label !== undefined && !shape.tuple;
  const part = findPart(shape, name, fn);
  if (shape.sample === 'partial' && part?.property !== name) throw new IncompleteSample();
  if (part) return part;
  if (name in (shape.tuple ? Array.prototype : Object.prototype)) decline(`\`${name}\``);
  if (shape.inherited?.includes(name)) {
    throw notCarried(quote(fn, node), 'an instance of a class', fn);
  }
  if (!isColumn || shape.sample) return undefined;
  throw new TypesparkError(
    'UNKNOWN_COLUMN',
    `${shape.label} has no column for \`${quote(fn, node)}\`. ` + suggestFields(shape.parts, name),
    { site: fn },
  );
}

/** The member of a captured value, unless a built-in computes it. */
export function constantMember(object: Captured, name: string): Captured | undefined {
  if (object.kind === 'broadcast') decline('a broadcast');
  if (object.kind === 'perTask') decline('a `perTask` value');
  return object.kind === 'unusable' ? decline(object.what) : capturedMember(object, name);
}
