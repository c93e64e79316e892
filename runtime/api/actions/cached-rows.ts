import { randomUUID } from 'node:crypto';
import type { DriverCall } from '../../../codegen/queries/job/job.js';
import type { Cache, CompileCached } from '../../../codegen/queries/plan/plan.js';
import type { ResolveOptions } from '../../../codegen/queries/plan/source.js';
import type { Relation } from '../../../codegen/queries/relation/relation.js';
import { jobCall, openCall } from '../../session/calls.js';
import type { Driver } from '../../session/driver.js';
import { Lease } from '../../session/lease.js';
import { oneOf } from '../../support/arguments.js';
import { once, type Once } from '../../support/once.js';

/** The names that `StorageLevel` allows. The package exports only its type. */
export const STORAGE_LEVELS = [
  'MEMORY_AND_DISK',
  'MEMORY_AND_DISK_2',
  'MEMORY_AND_DISK_SER',
  'MEMORY_AND_DISK_SER_2',
  'MEMORY_ONLY',
  'MEMORY_ONLY_2',
  'MEMORY_ONLY_SER',
  'MEMORY_ONLY_SER_2',
  'DISK_ONLY',
  'DISK_ONLY_2',
  'DISK_ONLY_3',
  'OFF_HEAP',
] as const;

/**
 * Where Spark keeps persisted rows, under Spark's own names.
 *
 * @example
 * orders.persist('DISK_ONLY');
 */
export type StorageLevel = (typeof STORAGE_LEVELS)[number];

/** Rows that Spark keeps from the first action until they are released or no query refers to them. */
export class CachedRows implements Cache {
  readonly key = randomUUID();
  readonly level: StorageLevel;
  readonly #driver: Driver;
  #live: { readonly open: DriverCall; readonly kept: Once<Relation> } | undefined;

  constructor(driver: Driver, level: StorageLevel) {
    this.level = oneOf('persist', level, STORAGE_LEVELS);
    this.#driver = driver;
    // An action that began before `release` still opens these rows. So the driver knows how to make
    // them for as long as anything holds this call.
    const open = openCall('caches.open_kept', { key: this.key });
    new Lease(driver, open).add({ operation: 'caches.forget', args: { key: this.key } });
    this.#live = { open, kept: once() };
  }

  get released(): boolean {
    return this.#live === undefined;
  }

  async keep(compile: CompileCached, options: ResolveOptions): Promise<Relation> {
    if (!this.#live) throw new Error('Rows that were released cannot be kept.');
    const { open, kept } = this.#live;
    return kept(async () => {
      const { job, relation } = await compile(open);
      try {
        await this.#driver.call(jobCall('caches.keep', { job, key: this.key }), options);
      } finally {
        if (this.released) this.release();
      }
      return relation;
    }, options.signal);
  }

  release(): void {
    this.#live = undefined;
    this.#driver.release([{ operation: 'caches.evict', args: { key: this.key } }]);
  }
}
