import type { Expression } from '../expression/expression.js';
import type { Sql } from '../sql/sql.js';
import { toExpression, toShape } from '../translate/shape.js';
import type { Data, Part } from '../translate/value.js';
import { isPrimitive } from '../types/data-type.js';

/** What a value in Node is whenever it is not null. `undefined` means that this is not known. */
export type Origin = ColumnOrigin | ObjectOrigin | typeof ALWAYS_NULL | undefined;

export const ALWAYS_NULL = { kind: 'null', part: undefined } as const;

/** A value that Spark sent, and the column or field that it was. */
interface ColumnOrigin {
  readonly kind: 'column';
  readonly value: Expression;
  readonly part?: Part | undefined;
}

/** A row or struct that Spark sent, or an object that the code made. */
export interface ObjectOrigin {
  readonly kind: 'object';
  readonly members: Map<string, Origin>;
  readonly part?: Part | undefined;
  /** Whether it is never null and has every one of `members`. */
  isCertain: boolean;
  /** Whether it may have other members too. */
  isOpen: boolean;
  /** The objects in which a change to this one may show. */
  readonly linked: ObjectOrigin[];
}

export function newObject(): ObjectOrigin {
  return { kind: 'object', members: new Map(), isCertain: true, isOpen: false, linked: [] };
}

export function originOfInput(data: Data, part?: Part): Origin {
  const shape = toShape(data);
  if (!shape || shape.tuple) return { kind: 'column', value: toExpression(data), part };
  return {
    ...newObject(),
    part,
    members: new Map(shape.parts.map(each => [each.property, originOfInput(each.value, each)])),
    isCertain: !shape.present && shape.parts.every(each => !each.defined),
  };
}

/** Combines origins, and keeps account of the columns that the code may have changed or replaced. */
export class Origins {
  readonly #doubted = new Set<Sql>();

  isIntact({ value }: ColumnOrigin): boolean {
    return !this.#doubted.has(value.sql);
  }

  /** Notes that a value goes where it cannot be followed, so that anything in it may change. */
  lose(...origins: readonly Origin[]): void {
    this.#doubt(origins.filter(each => each?.kind !== 'column' || !isPrimitive(each.value.type)));
  }

  /** Notes that a member is assigned or deleted. */
  overwrite(owner: ObjectOrigin, name: string): void {
    const objects = new Set([owner]);
    for (const { linked } of objects) for (const other of linked) objects.add(other);
    this.#doubt([...objects].map(({ members }) => members.get(name)));
  }

  /** Copies the members of `source`, as `...` does. */
  spread(source: Origin, target: ObjectOrigin): void {
    if (source?.kind === 'null') return;
    const { members, isOpen = true, isCertain = false } = source?.kind === 'object' ? source : {};
    if (source?.kind === 'object') source.linked.push(target);
    else this.lose(source);

    if (isOpen) {
      this.lose(...target.members.values());
      for (const name of target.members.keys()) target.members.set(name, undefined);
    }
    for (const [name, member] of members ?? []) {
      target.members.set(name, isCertain ? member : this.either(memberOf(target, name), member));
    }
    target.isOpen ||= isOpen;
    target.isCertain &&= isCertain;
  }

  /** What is known of a value that is one of two. */
  either(a: Origin, b: Origin): Origin {
    if (a === b) return a;
    if (a?.kind !== 'object' && b?.kind === 'null') return a;
    if (b?.kind !== 'object' && a?.kind === 'null') return b;
    if (!a || !b || a.kind === 'column' || b.kind === 'column') {
      this.lose(a, b);
      return undefined;
    }

    const sides = [a, b].filter(side => side.kind === 'object');
    const isOpen = sides.some(side => side.isOpen);
    const merged = { ...newObject(), isCertain: false, isOpen, linked: sides };
    for (const name of new Set(sides.flatMap(({ members }) => [...members.keys()]))) {
      merged.members.set(name, this.either(memberOf(a, name), memberOf(b, name)));
    }
    for (const side of sides) side.linked.push(merged);
    return merged;
  }

  #doubt(origins: readonly Origin[]): void {
    const all = new Set(origins);
    for (const origin of all) {
      if (origin?.kind === 'column') this.#doubted.add(origin.value.sql);
      if (origin?.kind !== 'object') continue;
      for (const inner of [...origin.members.values(), ...origin.linked]) all.add(inner);
    }
  }
}

function memberOf(owner: ObjectOrigin | typeof ALWAYS_NULL, name: string): Origin {
  const isAbsent = owner.kind === 'null' || !(owner.isOpen || owner.members.has(name));
  return isAbsent ? ALWAYS_NULL : owner.members.get(name);
}
