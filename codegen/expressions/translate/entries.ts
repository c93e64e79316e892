/** `Object.keys`, `values`, `entries` and `fromEntries`, where the keys are the same on every row. */
import type { Captured } from '../../analysis/captured.js';
import { mayBeNullish } from '../ir/absence.js';
import type { Settings } from '../ir/operand.js';
import { decline } from '../ir/untranslatable.js';
import { NULL } from '../primitives/build.js';
import { plainMembers } from '../primitives/captured-expression.js';
import { literal } from '../primitives/scalar.js';
import { nullableOf } from './absence.js';
import { chooseData } from './branch.js';
import { spreadItems } from './literals.js';
import { listShape, partOf, toData, toShape, tupleShape } from './shape.js';
import type { Data, Part, Shape, Value } from './value.js';

/** What each function makes of a property, given the way to make a pair. */
const LISTINGS = {
  'Object.keys': <T>(key: T) => key,
  'Object.values': <T>(_: T, value: T) => value,
  'Object.entries': <T>(key: T, value: T, pair: (items: T[]) => T) => pair([key, value]),
};

export function isListing(global: string): global is keyof typeof LISTINGS {
  return Object.hasOwn(LISTINGS, global);
}

export function listProperties(global: keyof typeof LISTINGS, object: Value): Value {
  const item = LISTINGS[global];
  if (object.kind === 'constant') {
    const members = plainMembers(object.value) ?? decline(`\`${global}\` of such a value`);
    const array = (items: Captured[]): Captured => ({ kind: 'array', items });
    const items = members.map(([key, value]) =>
      item<Captured>({ kind: 'primitive', value: key }, value, array),
    );
    return { kind: 'constant', value: array(items) };
  }
  const shape = toShape(object) ?? decline(`\`${global}\` of such a value`);
  if (shape.parts.some(varies) || mayBeNullish(nullableOf(shape))) {
    decline('an object whose keys vary');
  }
  const list = listShape(
    inKeyOrder(shape.parts).map(({ property, value }) =>
      item<Data>(literal(property), value, tupleShape),
    ),
  );
  return shape.present ? chooseData(shape.present, list, NULL) : list;
}

/** Whether a property is absent on some rows, or in another place. */
function varies({ defined, nullMeans, isReordered, value }: Part): boolean {
  return (
    isReordered === true ||
    (defined ?? nullMeans) !== undefined ||
    (value.kind === 'expression' && !!value.isOptional)
  );
}

export function fromEntries(entries: readonly Value[], settings: Settings): Shape {
  const parts = entries.map(entry => {
    const isPair = entry.kind !== 'shape' || !entry.present;
    const pair = isPair ? spreadItems(entry) : undefined;
    const [key, value = literal(undefined)] = pair ?? decline('such entries');
    const known = key?.kind === 'expression' ? key.constant : undefined;
    if (!known || known.value instanceof Date) decline('a key chosen by the row');
    if (known.value === '__proto__') decline('`__proto__`');
    return { ...partOf(String(known.value), toData(value, settings), settings), fromColumn: false };
  });
  return { kind: 'shape', parts: inKeyOrder(parts) };
}

/** The last part of each name, as JavaScript lists them: whole numbers first. */
function inKeyOrder(parts: readonly Part[]): Part[] {
  return Object.values(Object.fromEntries(parts.map(part => [part.property, part])));
}
