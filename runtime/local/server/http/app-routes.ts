import type { App } from '../apps/app.js';
import type { Registry } from '../apps/registry.js';
import { json, type Routes } from './route.js';

const PAGE_SIZE = 100;

/** The routes that `/sessions` and `/batches` share. */
export function appRoutes<T extends App>(
  root: string,
  registry: Registry<T>,
  create: (body: unknown) => T,
): Routes {
  return {
    [`POST ${root}`]: async request => {
      const app = create(await request.json());
      return json(app.describe(), 201, { Location: `${root}/${app.id}` });
    },

    [`GET ${root}`]: request => {
      const { all } = registry;
      const from = request.integer('from');
      const page = all.slice(from, from + request.integer('size', PAGE_SIZE));
      return json({ from, total: all.length, sessions: page.map(app => app.describe()) });
    },

    [`GET ${root}/:id`]: request => json(registry.get(request.text('id')).describe()),

    [`GET ${root}/:id/state`]: request => {
      const { id, state } = registry.get(request.text('id'));
      return json({ id, state });
    },

    // A negative size means every line, and a negative start the last lines.
    [`GET ${root}/:id/log`]: request => {
      const { id, log } = registry.get(request.text('id'));
      const asked = { size: request.integer('size', PAGE_SIZE), from: request.integer('from', -1) };
      const size = asked.size < 0 ? log.length : asked.size;
      const from = asked.from < 0 ? Math.max(0, log.length - size) : asked.from;
      return json({ id, from, total: log.length, log: log.slice(from, from + size) });
    },

    [`DELETE ${root}/:id`]: async request => {
      await registry.remove(registry.get(request.text('id')));
      return json({ msg: 'deleted' });
    },
  };
}
