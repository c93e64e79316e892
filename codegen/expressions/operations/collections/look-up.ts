import type { Captured } from '../../../analysis/captured.js';
import { infix, sql } from '../../../sql/sql.js';
import { types } from '../../../types/data-type.js';
import { expression, type Expression } from '../../ir/expression.js';
import type { Settings } from '../../ir/operand.js';
import { decline } from '../../ir/untranslatable.js';
import { NULL, quoted } from '../../primitives/build.js';
import { capturedExpression } from '../../primitives/captured-expression.js';
import { equal, numeric, requireByValue } from '../../primitives/compare.js';
import { elementOf } from '../../primitives/compose.js';
import { castSql, convert } from '../../primitives/convert.js';
import { conditional } from '../../primitives/logic.js';
import { literal } from '../../primitives/scalar.js';
import { toUnits, unitText } from '../../primitives/units.js';
import { elementAt } from '../indexing/pick.js';
import { textOrNull } from '../strings/concatenate.js';
import { crc32 } from './crc32.js';
import { isAmong, isLike, type Scalar } from './is-among.js';

export type Entry = readonly [key: Scalar, value: Captured];

/** Up to this many entries are the branches of a CASE. */
const MOST_BRANCHES = 16;
const KEYS_PER_BUCKET = 4;

export function hasEntry(entries: readonly Entry[], key: Expression): Expression {
  const keys = entries.map(entry => entry[0]);
  return isAmong(key, keys);
}

/** The value that captured entries hold for a key, or `undefined`. */
export function lookUp(key: Expression, all: readonly Entry[], settings: Settings): Expression {
  requireByValue(key.type);
  const entries = all.filter(
    ([known]) => known === null || known === undefined || isLike(known, key),
  );
  const values = capturedExpression(
    { kind: 'array', items: entries.map(entry => entry[1]) },
    settings,
  );
  if (values.type.kind !== 'array') decline('a look-up with values of mixed types');
  const keys = entries.map(entry => entry[0]);
  if (keys.length > MOST_BRANCHES) return elementAt(values, positionOf(key, keys));

  const { type } = elementOf(values);
  return keys.reduceRight<Expression>(
    (otherwise, known, index) =>
      conditional(equal(key, literal(known), true), values.items?.[index] ?? NULL, otherwise),
    convert(literal(undefined), type),
  );
}

/**
 * Where a key stands among many. Spark searches a map from its start, so the keys are spread over
 * many small maps by a hash that both sides can compute.
 */
function positionOf(key: Expression, keys: readonly Scalar[]): Expression {
  const count = Math.ceil(keys.length / KEYS_PER_BUCKET);
  const buckets = Array.from({ length: count }, (): string[] => []);
  const texts = keys.map(known => (known instanceof Date ? known.getTime() : known));
  for (const [position, known] of texts.entries()) {
    if (known === null || known === undefined) continue;
    const text = unitText(String(known));
    buckets[crc32(text) % count]?.push(`${JSON.stringify(text)}:${position}`);
  }
  const json = `[${buckets.map(bucket => `{${bucket.join()}}`).join()}]`;
  const table = sql`from_json(${quoted(json)}, 'ARRAY<MAP<STRING, INT>>')`;

  const text = toUnits(textOrNull(numeric(key)));
  const bucket = castSql(infix`crc32(${castSql(text, types.binary)}) % ${count}`, types.int);
  const found = expression(sql`try_element_at(get(${table}, ${bucket}), ${text})`, types.int, true);
  return keys.reduceRight(
    (otherwise, known, position) =>
      known === null || known === undefined
        ? conditional(equal(key, literal(known)), literal(position), otherwise)
        : otherwise,
    found,
  );
}
