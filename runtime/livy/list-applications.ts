import type { LivyClient } from './livy-client.js';
import type { ApplicationInfo, Collection } from './servers/server-kind.js';

const MOST_RESTARTS = 5;

type Page = { readonly total?: number } & Readonly<Record<string, unknown>>;

/**
 * Every session or batch job that the server remembers, oldest first. A deletion moves later entries
 * onto pages that were already read, so each page starts with the last entry of the one before, to
 * show that.
 */
export async function list(
  client: LivyClient,
  collection: Collection,
  signal: AbortSignal | undefined,
): Promise<ApplicationInfo[]> {
  const { kind } = client;
  const all = new Map<ApplicationInfo['id'], ApplicationInfo>();
  let restarts = 0;
  for (let from = 0, read = 0; ;) {
    const query = { ...kind.list.from(from), ...kind.details };
    const request = { method: 'GET', path: `/${collection}`, query } as const;
    const page = await client.request<Page>(request, signal);
    // The reply may have shown what kind of server this is.
    if (client.kind.list !== kind.list) return list(client, collection, signal);
    const entries = (page[kind.list.entries] ?? []) as readonly ApplicationInfo[];
    const hasMoved = from < read && !entries.slice(0, 1).some(({ id }) => all.has(id));
    if (hasMoved && restarts++ < MOST_RESTARTS) {
      all.clear();
      from = read = 0;
      continue;
    }
    const known = all.size;
    for (const entry of entries) all.set(entry.id, kind.describe(entry));
    read = from + entries.length;
    const isLast = all.size === known || (kind.list.hasTotal && read >= (page.total ?? 0));
    if (isLast) return [...all.values()].sort(byAge);
    from = entries.length > 1 ? read - 1 : read;
  }
}

/** Programs that compare the same applications must agree, so the id settles any tie. */
function byAge(a: ApplicationInfo, b: ApplicationInfo): number {
  const earlier = Date.parse(a.createdAt ?? '') - Date.parse(b.createdAt ?? '');
  return earlier || String(a.id).localeCompare(String(b.id), 'en', { numeric: true });
}
