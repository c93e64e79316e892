import { promisify } from 'node:util';
import { constants, deflate, inflateSync } from 'node:zlib';

/** A frame is its compressed length in this many bytes, then zlib data. See `arrow_stream.py`. */
const HEADER = 4;

/** With zlib's default of 16 KiB, a batch would take hundreds of trips to its thread. */
const CHUNK = 256 * 1024;

/** Compresses on another thread. */
export async function frame(content: Uint8Array): Promise<Uint8Array> {
  const level = constants.Z_BEST_SPEED;
  const packed = await promisify(deflate)(content, { level, chunkSize: CHUNK });
  const header = Buffer.alloc(HEADER);
  header.writeUInt32LE(packed.length);
  return Buffer.concat([header, packed]);
}

/** The content of each frame in pieces of base64, whose bytes may be cut anywhere. */
export async function* unframe(pieces: AsyncIterable<string>): AsyncGenerator<Uint8Array> {
  // Used again for each piece, since spent buffers would pile up until a full garbage collection.
  let buffer = Buffer.alloc(0);
  let filled = 0;
  for await (const piece of pieces) {
    const needed = filled + Buffer.byteLength(piece, 'base64');
    if (needed > buffer.length) buffer = Buffer.concat([buffer], Math.ceil(1.5 * needed));
    filled += buffer.write(piece, filled, 'base64');

    let start = 0;
    while (start + HEADER <= filled) {
      const end = start + HEADER + buffer.readUInt32LE(start);
      if (end > filled) break;
      yield inflateSync(buffer.subarray(start + HEADER, end), { chunkSize: CHUNK });
      start = end;
    }
    buffer.copyWithin(0, start, filled);
    filled -= start;
  }
}
