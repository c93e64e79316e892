import type { App } from './app.js';
import { LivyError, rejected } from './livy-error.js';

const ID = /^\d*$/;

/** The server's sessions, or its batches: found by id or by their unique names. */
export class Registry<T extends App> {
  readonly #apps = new Map<number, T>();
  #nextId = 0;

  get all(): T[] {
    return [...this.#apps.values()];
  }

  add(name: string | undefined, start: (id: number) => T): T {
    const id = this.#nextId++;
    if (name !== undefined && ID.test(name)) throw rejected(`Invalid session name: ${name}`);
    if (name !== undefined && this.#named(name)) {
      throw rejected(`Duplicate session name: Some(${name}) for session ${id}`);
    }
    const app = start(id);
    this.#apps.set(id, app);
    return app;
  }

  /** Finds it for a client, which counts as that client's heartbeat. */
  get(idOrName: string): T {
    const app = ID.test(idOrName) ? this.#apps.get(Number(idOrName)) : this.#named(idOrName);
    if (!app) throw new LivyError(404, { msg: `Session '${idOrName}' not found.` });
    app.heartbeat?.();
    return app;
  }

  async remove(app: T): Promise<void> {
    await app.stop();
    this.#apps.delete(app.id);
  }

  removeExpired(): void {
    for (const app of this.all) if (app.expired) void this.remove(app);
  }

  async removeAll(): Promise<void> {
    await Promise.all(this.all.map(app => this.remove(app)));
  }

  #named(name: string): T | undefined {
    return this.all.find(app => app.name === name);
  }
}
