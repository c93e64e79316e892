/**
 * Decides which pieces of a lambda may run apart. Code that SQL can say changes nothing, and nor
 * does code in Node that is given only primitives. Code in Node that is given an object may change
 * it, so every piece that could see the change has to run in the same call. What that code does is
 * never asked.
 */
import type { AnyNode } from 'acorn';
import type { Captured } from '../../analysis/captured.js';
import { compose } from '../../analysis/compose.js';
import { neededParts } from '../../analysis/needed-parts.js';
import { attempt, Untranslatable } from '../../expressions/ir/untranslatable.js';
import type { Scope } from '../../expressions/translate/scope.js';
import { findPart, knownShape } from '../../expressions/translate/shape.js';
import type { Value } from '../../expressions/translate/value.js';
import { memoize } from '../../support/memoize.js';
import { variablesDeclaredBy } from '../../syntax/declared-names.js';
import { freeReferences, type Reference } from '../../syntax/free-references.js';
import { isPrimitive } from '../../types/data-type.js';
import { reachFrom } from '../module/reach.js';

/** Something that a piece reads: a variable of the lambda, then the properties on the way into it. */
export interface Read {
  readonly path: readonly string[];
  /** Whether it is an object, array, `Map` or `Date`, as opposed to a primitive. */
  readonly isObject: boolean;
}

/** A declaration of a lambda, a condition of its filter, or a property or item of its result. */
export interface Piece {
  readonly inNode: boolean;
  /** Whether its value is a primitive, which no later change can reach. */
  readonly givesPrimitive: boolean;
  /** A function, so that a lambda which is all SQL never pays for finding them. */
  readonly reads: () => readonly Read[];
}

/** The pieces that must share one call in Node, each with what it shares. They come in source order. */
export function joinedPieces<P extends Piece>(pieces: readonly P[]): Map<P, Read> {
  const joined = new Map<P, Read>();
  const reads: (readonly Read[])[] = [];
  for (const [position, piece] of pieces.entries()) {
    const given = piece.inNode ? objectsAmong((reads[position] ??= piece.reads())) : [];
    if (given.length === 0) continue;
    for (const [otherPosition, other] of pieces.entries()) {
      const isEarlier = otherPosition < position;
      if (other === piece || (isEarlier && other.givesPrimitive)) continue;
      const all = (reads[otherPosition] ??= other.reads());
      // An earlier piece has its primitives already, but its value may still hold the objects.
      const shared = findSharedObject(given, isEarlier ? objectsAmong(all) : all);
      if (shared) joined.set(piece, shared).set(other, shared);
    }
  }
  return joined;
}

const objectsAmong = (reads: readonly Read[]): Read[] => reads.filter(read => read.isObject);

/** An object among `given` that holds one of `reads`, or is held by it. */
export function findSharedObject(given: readonly Read[], reads: readonly Read[]): Read | undefined {
  return objectsAmong(given).find(({ path: a }) =>
    reads.some(({ path: b }) => a.every((step, index) => step === (b[index] ?? step))),
  );
}

/** Whether a value is a primitive, or null, on every row. */
export function isPrimitiveValue(value: Value | Untranslatable): boolean {
  if (value instanceof Untranslatable || value.kind !== 'expression') return false;
  return isPrimitive(value.type) || value.type.kind === 'null';
}

/** Finds what code reads of a lambda's variables, seeing through the locals to what they may hold. */
export class Reads {
  constructor(
    private readonly scope: Scope,
    /** The statements that declare its locals. */
    private readonly declarations: readonly AnyNode[],
  ) {}

  of(node: AnyNode, seen: readonly AnyNode[] = []): Read[] {
    const { fn } = this.scope.frame;
    return freeReferences(node).flatMap(reference => {
      const { name } = reference;
      if (this.scope.declares(name)) {
        return neededParts(reference, fn).flatMap(({ path }) => this.#ofVariable(name, path, seen));
      }
      const captured = name === 'this' ? fn.thisValue : fn.variables.get(name);
      return captured && reachesState(captured) ? [TASK_STATE] : [];
    });
  }

  /** What a spread of this variable reads besides the values: which properties the object has. */
  ofKeys({ name, node }: Reference): Read[] {
    // A local may be any part of what its declaration reads.
    const keys = this.#declarationOf(name) ? [] : ['...'];
    return this.of(node).map(({ path }) => ({ path: [...path, ...keys], isObject: false }));
  }

  #declarationOf(name: string): AnyNode | undefined {
    return this.declarations.find(each => variablesDeclaredBy(each).includes(name));
  }

  #ofVariable(name: string, steps: readonly string[], seen: readonly AnyNode[]): Read[] {
    const value = attempt(() => this.scope.read(name));
    const declaration = this.#declarationOf(name);
    const { path, isObject } = follow(value, steps);
    if (!declaration) return [{ path: [name, ...path], isObject }];
    if (isPrimitiveValue(value) || seen.includes(declaration)) return [];

    // A local may be, or hold, any object that its declaration reads, and under any property.
    const held = this.of(declaration, [...seen, declaration]);
    // A function that is written here has no state of its own, only the variables that it reads.
    const isFunction = 'kind' in value && value.kind === 'closure' && value.scope === this.scope;
    if (isFunction) return held;
    return [
      { path: [name], isObject },
      ...held.map(read => ({ ...read, isObject: read.isObject && isObject })),
    ];
  }
}

/**
 * Of all that a lambda captures, only a `perTask` value and an object that a package made, such as a
 * seeded generator, can change. They count as one object.
 */
const TASK_STATE: Read = { path: ["a task's state"], isObject: true };

const reachesState = memoize((captured: Captured): boolean =>
  [...reachFrom([compose('() => captured', [['captured', captured]])]).keys()].some(
    value => value.kind === 'perTask' || (value.kind === 'import' && value.make !== undefined),
  ),
);

/** Goes into a value as far as its parts are known, giving each step its one proper spelling. */
function follow(value: Value | Untranslatable, steps: readonly string[]): Read {
  const [step, ...rest] = steps;
  if (step === undefined || value instanceof Untranslatable) {
    return { path: [], isObject: !isPrimitiveValue(value) };
  }
  const part = partAt(value, step);
  if (!part) {
    const isLength =
      value.kind === 'expression' && value.type.kind === 'array' && step === 'length';
    return { path: [], isObject: !isLength && !isPrimitiveValue(value) };
  }
  const inner = part.value.kind === 'intrinsic' ? undefined : follow(part.value, rest);
  return { path: [part.property, ...(inner?.path ?? [])], isObject: inner?.isObject ?? false };
}

function partAt(value: Value, step: string): { property: string; value: Value } | undefined {
  const shape = knownShape(value);
  if (value.kind !== 'handle') return shape && findPart(shape, step);
  const member = value.members.get(step);
  return member && { property: step, value: member };
}
