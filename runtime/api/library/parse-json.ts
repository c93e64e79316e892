import type { Slot } from '../../../codegen/types/data-type.js';
import type { Schema } from '../../rows/schema/schema.js';
import { slotOfSchema } from '../../rows/schema/slot-of-schema.js';
import { parserFor } from './json-parser.js';

const parsers = new WeakMap<Slot, (text: string) => unknown>();

/**
 * The value that some JSON holds, or `null` if it is not JSON or does not fit the schema. Keys are
 * found as the columns of a file are, other keys are ignored, and a Date is ISO 8601 text.
 *
 * @example
 * const Click = t.object({ page: t.string, at: t.timestamp });
 * spark.read.text('clicks.log').select(line => parseJson(line, Click)).where(c => c !== null);
 */
export function parseJson<T>(text: string | null | undefined, schema: Schema<T>): T | null {
  const slot = slotOfSchema(schema, 'The second argument of `parseJson`');
  let parse = parsers.get(slot);
  if (!parse) parsers.set(slot, (parse = parserFor(slot)));
  return typeof text === 'string' ? (parse(text) as T | null) : null;
}
