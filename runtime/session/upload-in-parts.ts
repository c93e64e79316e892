import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { ActionOptions, Driver } from './driver.js';

/** Within Livy's limit of 100 MiB a file, even for bytes that do not compress. */
const PART_BYTES = 64 * 2 ** 20;

export interface LargeFile {
  readonly name: string;
  readonly size: number;
  readonly read: (start: number, end: number) => Uint8Array | Promise<Uint8Array>;
}

/** Uploads a file of any size as gzipped parts, and gives their names in order. */
export async function uploadInParts(
  driver: Driver,
  { name, size, read }: LargeFile,
  options: ActionOptions,
): Promise<string[]> {
  const parts: string[] = [];
  for (let start = 0; start < size; start += PART_BYTES) {
    const part = `${name}-${parts.length}.gz`;
    const content = async (): Promise<Uint8Array> =>
      promisify(gzip)(await read(start, Math.min(start + PART_BYTES, size)), { level: 1 });
    await driver.upload(part, content, options);
    parts.push(part);
  }
  return parts;
}
