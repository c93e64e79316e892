/**
 * JavaScript counts UTF-16 units and can cut a surrogate pair in two. Spark counts code points, and
 * its strings cannot hold half a pair. In the *unit form* of a string each surrogate is a stand-in
 * code point of its own, so Spark's functions count as JavaScript does and halves can meet again.
 *
 * The stand-in for the surrogate `Dxyz` is the private-use pair `DBFx DCyz`. No real character is
 * mistaken for one, because every real pair is split. The conversions edit hexadecimal UTF-16 with
 * regular expressions, which Spark compiles, and ASCII text skips them.
 */
import { infix, sql, type Sql, type SqlPart } from '../../sql/sql.js';
import { holdsKind, type DataType } from '../../types/data-type.js';
import { expression, type Expression } from '../ir/expression.js';
import { caseSql, quoted } from './build.js';
import { mapScalars } from './map-scalars.js';

type Edit = readonly [pattern: string, replacement: string];

/** Passes over whole units, so that a match never starts inside one. */
const SKIP = String.raw`\G((?:....)*?)`;

const SPLIT: Edit = [`${SKIP}D([89A-F])(..)`, '$1DBF$2DC$3'];
const JOIN: Edit = [`${SKIP}DBF(.)DC(..)`, '$1D$2$3'];
const REPLACE_HALVES: Edit = [
  String.raw`\G((?:DBF[89AB]....DBF[C-F]....|(?!DBF)....)*+).{8}`,
  '$1FFFD',
];

// These two leave alone the last planes, which hold the stand-ins and no letters.
const JOIN_LETTERS: Edit = [`${SKIP}DBF([89A])DC(..)DBF([C-F])DC(..)`, '$1D$2$3D$4$5'];
const SPLIT_LETTERS: Edit = [`${SKIP}D([89A])(..)D(.)(..)`, '$1DBF$2DC$3DBF$4DC$5'];

function editBytes(text: SqlPart, edits: readonly Edit[]): Sql {
  const hex = edits.reduce(
    (digits, [pattern, replacement]) =>
      sql`regexp_replace(${digits}, ${quoted(pattern)}, ${quoted(replacement)})`,
    sql`hex(encode(${text}, 'UTF-16BE'))`,
  );
  return sql`unhex(${hex})`;
}

function edit(text: SqlPart, ...edits: Edit[]): Sql {
  return sql`decode(${editBytes(text, edits)}, 'UTF-16BE')`;
}

export function isAscii(text: SqlPart): Sql {
  return infix`length(${text}) = octet_length(${text})`;
}

/** The unit form of a string. */
export const splitUnits = (text: Sql): Sql => edit(text, SPLIT);

/** The string of a unit form, with U+FFFD for half a pair. */
export const joinUnits = (units: Sql): Sql => edit(units, REPLACE_HALVES, JOIN);

const unlessAscii = (change: (text: Sql) => Sql) => (text: Sql) =>
  caseSql([[isAscii(text), text]], change(text));

export function eachString(value: Expression, change: (text: Sql) => Sql): Sql {
  return mapScalars(value, value.type, part =>
    part.type.kind === 'string' ? change(part.sql) : part.sql,
  );
}

export function holdsText(type: DataType): boolean {
  return holdsKind(type, 'string');
}

/** The unit form of a string that is known now. */
export function unitText(text: string): string {
  return text.replace(/[\ud800-\udfff]/g, surrogate => {
    const unit = surrogate.charCodeAt(0);
    return String.fromCharCode(0xdbf0 | ((unit >> 8) & 0xf), 0xdc00 | (unit & 0xff));
  });
}

/** A value with each of its strings in unit form. */
export function toUnits(value: Expression): Expression {
  if (value.narrow || !holdsText(value.type)) return value;
  const known = value.constant?.value;
  if (typeof known === 'string') {
    const text = unitText(known);
    return { ...expression(quoted(text), value.type, false), constant: { value: text } };
  }
  const units = value.units ?? eachString(value, unlessAscii(splitUnits));
  return expression(units, value.type, value.nullable);
}

/** The value that a unit form stands for. In its `sql`, half a pair is U+FFFD. */
export function fromUnits(units: Expression): Expression {
  if (!holdsText(units.type)) return units;
  const joined = eachString(units, unlessAscii(joinUnits));
  return { ...expression(joined, units.type, units.nullable), units: units.sql };
}

/** A string's UTF-16 units as big-endian bytes, which order as JavaScript orders strings. */
export function utf16Bytes(text: Expression): Sql {
  return text.units ? editBytes(text.units, [JOIN]) : sql`encode(${text}, 'UTF-16BE')`;
}

/** Changes the case of a unit form, which needs the letters beyond U+FFFF whole. */
export function changeUnitCase(units: Sql, change: (text: Sql) => Sql): Sql {
  return edit(change(edit(units, JOIN_LETTERS)), SPLIT_LETTERS);
}
