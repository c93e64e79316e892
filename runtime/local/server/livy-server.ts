import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Batch } from './apps/batch.js';
import { Registry } from './apps/registry.js';
import type { ServerContext, ServerSettings } from './apps/server-settings.js';
import type { SessionApp } from './apps/session.js';
import { requestHandler } from './http/request-handler.js';
import { livyRoutes } from './http/routes.js';

const HOST = '127.0.0.1';
const REAP_INTERVAL_MS = 1000;

/** Livy's REST API, on loopback and behind a random password, since it runs any code it is sent. */
export class LivyServer {
  readonly #credentials = `typespark:${randomBytes(24).toString('hex')}`;
  readonly #sessions = new Registry<SessionApp>();
  readonly #batches = new Registry<Batch>();
  readonly #context: ServerContext;
  readonly #http: Server;
  readonly #reaper = setInterval(() => {
    this.#sessions.removeExpired();
    this.#batches.removeExpired();
  }, REAP_INTERVAL_MS);

  constructor(settings: ServerSettings) {
    this.#context = { ...settings, folder: mkdtempSync(join(resolve(tmpdir()), 'typespark-')) };
    const routes = livyRoutes(this.#context, this.#sessions, this.#batches);
    // Closing an idle connection would race with the client's next request on it.
    this.#http = createServer({ keepAliveTimeout: 0 }, requestHandler(routes, this.#credentials));
  }

  /** Gives the server's URL, credentials included. */
  async listen(): Promise<string> {
    await once(this.#http.listen(this.#context.port, HOST), 'listening');
    const { port } = this.#http.address() as AddressInfo;
    return `http://${this.#credentials}@${HOST}:${port}`;
  }

  async close(): Promise<void> {
    clearInterval(this.#reaper);
    this.#http.close();
    this.#http.closeAllConnections();
    await Promise.all([this.#sessions.removeAll(), this.#batches.removeAll()]);
    await rm(this.#context.folder, { recursive: true, force: true });
  }
}
