const POLYNOMIAL = 0xedb88320;
const encoder = new TextEncoder();

/** What Spark's `crc32` gives for this text. */
export function crc32(text: string): number {
  let crc = -1;
  for (const byte of encoder.encode(text)) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? POLYNOMIAL : 0);
  }
  return ~crc >>> 0;
}
