import { sqlType } from '../../../codegen/sql/sql-type.js';
import type { Field } from '../../../codegen/types/data-type.js';
import { frame } from '../arrow/frames.js';
import { spreadFields } from './row-encoder.js';

/** Small enough to keep memory flat, and large enough that a request is worth its round trip. */
const FILE_BYTES = 2 * 2 ** 20;

/** A run of batches of one type. A new one starts whenever an inferred type widens. */
export interface Segment {
  column: Field;
  /** Before compression. */
  bytes: number;
  readonly files: { readonly name: string; readonly size: number }[];
}

/** Stores a file under a name that it chooses and returns at once. */
export type Upload = (content: Uint8Array) => { name: string; done: Promise<void> };

/** Gathers batches into files. One batch is compressed and one file sent while the next is made. */
export class SegmentUploader {
  readonly #upload: Upload;
  readonly #segments: Segment[] = [];
  #frames: Uint8Array[] = [];
  #frameBytes = 0;
  #compressing: Promise<Uint8Array> | undefined;
  #uploading: Promise<void> | undefined;

  constructor(upload: Upload) {
    this.#upload = upload;
  }

  async add(column: Field, batch: Uint8Array): Promise<void> {
    await this.#gather();
    let segment = this.#segments.at(-1);
    if (!segment || !areAlike(segment.column, column)) {
      await this.#flush();
      this.#segments.push((segment = { column, bytes: 0, files: [] }));
    } else if (this.#frameBytes >= FILE_BYTES) await this.#flush();
    // The same type may have come to allow nulls.
    segment.column = column;
    segment.bytes += batch.length;
    this.#compressing = frame(batch);
  }

  async finish(): Promise<readonly Segment[]> {
    await this.#gather();
    await this.#flush();
    await this.#uploading;
    return this.#segments;
  }

  /** Waits until no upload is under way, whatever became of it. */
  async drain(): Promise<void> {
    await this.#uploading?.catch(() => undefined);
  }

  async #gather(): Promise<void> {
    const packed = await this.#compressing;
    this.#compressing = undefined;
    if (!packed) return;
    this.#frames.push(packed);
    this.#frameBytes += packed.length;
  }

  async #flush(): Promise<void> {
    if (this.#frames.length === 0) return;
    await this.#uploading;
    const { name, done } = this.#upload(Buffer.concat(this.#frames));
    this.#segments.at(-1)?.files.push({ name, size: this.#frameBytes });
    this.#uploading = done;
    // The next flush reports its failure.
    done.catch(() => undefined);
    [this.#frames, this.#frameBytes] = [[], 0];
  }
}

function areAlike(a: Field, b: Field): boolean {
  return sqlType(a.type) === sqlType(b.type) && !spreadFields(a) === !spreadFields(b);
}
