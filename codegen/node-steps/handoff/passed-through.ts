/**
 * Node has one kind of number and one of date, and rounds long DECIMALs and microseconds. So a part
 * of a result that equalled a column in every sampled row takes that column's name and Spark type,
 * and where Node may have rounded it, SQL puts the column back in each row in which it still does.
 */
import { expression, type Expression } from '../../expressions/ir/expression.js';
import { castSql } from '../../expressions/primitives/convert.js';
import { mapScalars } from '../../expressions/primitives/map-scalars.js';
import { timeOf } from '../../expressions/primitives/time.js';
import { knownShape } from '../../expressions/translate/shape.js';
import type { Data } from '../../expressions/translate/value.js';
import { sql, type Sql } from '../../sql/sql.js';
import { allowNulls } from '../../types/allow-nulls.js';
import type { DataType, Slot } from '../../types/data-type.js';
import {
  holdsKind,
  holdsType,
  isPlain,
  isWideInteger,
  jsTypeOf,
  types,
} from '../../types/data-type.js';
import { withDistinctNames } from '../../types/naming.js';
import { asPartial, isPartial, nameKey, type Sampled } from '../../types/sample.js';
import type { Original } from './originals.js';

export interface PassedThrough {
  /** The type in which Node is to give the result. */
  readonly slot: Slot;
  /** Gives what Node returned, with Spark's exact value wherever Node rounded it. */
  readonly restore: (returned: Expression) => Data;
}

/** A part of a result. */
interface Traced {
  readonly type: DataType;
  /** The names that it, and the objects around it, had in Spark. */
  readonly names: Original['names'];
  readonly restore?: PassedThrough['restore'] | undefined;
}

/** A DECIMAL of up to this many digits survives the trip through a double unchanged. */
const EXACT_DIGITS = 15;

export function passedThrough(
  { matches, ...sampled }: Sampled,
  originals: readonly Original[],
): PassedThrough {
  const namesakes = new Map(
    originals.toReversed().map(each => [nameKey(each.names.at(-1)?.property), each]),
  );

  const isGuess = isPartial(sampled.type);
  const adopted = (type: DataType): DataType =>
    isGuess && !isPlain(type) ? { ...asPartial(type), isAssumed: true } : type;

  const trace = (type: DataType, path: readonly string[]): Traced => {
    // A part that was null in every row cannot be compared, so it is matched by name.
    const original =
      type.kind === 'null'
        ? namesakes.get(nameKey(path.at(-1)))
        : originals[matches[JSON.stringify(path)]?.[0] ?? -1];
    if (original) {
      const { value, names } = original;
      // A Date that was handed back keeps its microseconds in Node. Another may be meant to lack
      // them, as `startOfSecond(at)` is, unless it stands under its old name in a copy of its object.
      const isNewDate = jsTypeOf(type) === 'Date' && !isNamesake(names, path.at(-1));
      const restore =
        mayBeRounded(value.type) && !isNewDate
          ? (returned: Expression) => unrounded(returned, value)
          : undefined;
      return { type: adopted(allowNulls(value).type), names, restore };
    }
    if (type.kind !== 'struct' || type.tuple) return { type, names: [] };

    const members = type.fields.map(field => {
      const traced = trace(field.type, [...path, field.property]);
      const own = isNamesake(traced.names, field.property) ? traced.names.at(-1) : undefined;
      return { ...traced, field, own, name: own?.name ?? field.name };
    });
    const columns = members
      .filter(({ own }) => own && own.fromColumn !== false)
      .map(({ field }) => field.property);
    const fields = members.map(each => ({ ...each.field, type: each.type, name: each.name }));
    return {
      type: { ...type, columns, fields: withDistinctNames(fields) },
      names: members.find(({ own }) => own)?.names.slice(0, -1) ?? [],
      restore: members.some(({ restore }) => restore)
        ? returned => restoreEach(returned, members)
        : undefined,
    };
  };

  const { type, restore = (returned: Expression): Data => returned } = trace(sampled.type, []);
  return { slot: { ...sampled, type }, restore };
}

function isNamesake(names: Original['names'], property: string | undefined): boolean {
  return property !== undefined && nameKey(names.at(-1)?.property) === nameKey(property);
}

function restoreEach(returned: Expression, members: readonly Traced[]): Data {
  const shape = knownShape(returned);
  if (!shape) return returned;
  const parts = shape.parts.map((part, index) => {
    const restore = members[index]?.restore;
    return restore && part.value.kind === 'expression'
      ? { ...part, value: restore(part.value) }
      : part;
  });
  return { ...shape, parts };
}

function mayBeRounded(type: DataType): boolean {
  return holdsType(type, part =>
    part.kind === 'decimal'
      ? part.precision > EXACT_DIGITS && !isWideInteger(part)
      : part.kind === 'timestamp' || part.kind === 'timestampNtz',
  );
}

/** The original if JavaScript cannot tell the two apart, and otherwise what was returned. */
function unrounded(returned: Expression, original: Expression): Expression {
  const isSame = sql`${asSeenInNode(returned)} <=> ${asSeenInNode(original)}`;
  return expression(sql`IF(${isSame}, ${original}, ${returned})`, returned.type, true);
}

function asSeenInNode(value: Expression): Sql {
  const rounded = mapScalars(value, value.type, part => {
    if (!mayBeRounded(part.type)) return part.sql;
    return part.type.kind === 'decimal' ? castSql(part, types.double) : timeOf(part).sql;
  });
  // Spark cannot compare maps.
  return holdsKind(value.type, 'map') ? sql`to_json(array(${rounded}))` : rounded;
}
