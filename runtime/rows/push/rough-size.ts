import { isMap } from 'node:util/types';

/** Past this depth a value may contain itself. The type checks then report that. */
const DEEPEST = 64;

/** About how many bytes a value takes in Arrow: enough to tell when a batch is full. */
export function roughSize(value: unknown, depth = 0): number {
  if (typeof value === 'string') return 4 + value.length;
  if (typeof value !== 'object' || value === null || value instanceof Date) return 8;
  if (ArrayBuffer.isView(value)) return 4 + value.byteLength;
  if (depth > DEEPEST) return Infinity;

  const isPlain = value.constructor === Object;
  const parts: Iterable<unknown> = !isPlain && isMap(value) ? value : Object.values(value);
  let size = 4;
  for (const part of parts) {
    size += roughSize(part, depth + 1);
    if (size === Infinity) break;
  }
  return size;
}
