import type { ApplicationInfo, Collection } from './application.js';
import type { LivyClient } from './livy-client.js';

const MOST_RESTARTS = 5;

interface Page {
  readonly total?: number;
  readonly sessions?: readonly ApplicationInfo[] | null;
}

/**
 * Every session or batch job that the server remembers. A deletion moves later entries onto pages
 * that were already read, so each page starts with the last entry of the one before, to show that.
 */
export async function list(
  client: LivyClient,
  collection: Collection,
  signal: AbortSignal | undefined,
): Promise<ApplicationInfo[]> {
  const all = new Map<ApplicationInfo['id'], ApplicationInfo>();
  let restarts = 0;
  for (let from = 0, read = 0; ;) {
    const request = { method: 'GET', path: `/${collection}`, query: { from } } as const;
    const { total = 0, sessions } = await client.request<Page>(request, signal);
    const entries = sessions ?? [];
    const hasMoved = from < read && !entries.slice(0, 1).some(({ id }) => all.has(id));
    if (hasMoved && restarts++ < MOST_RESTARTS) {
      from = read = 0;
      continue;
    }
    for (const info of entries) all.set(info.id, info);
    read = from + entries.length;
    if (entries.length === 0 || read >= total) return [...all.values()];
    from = entries.length > 1 ? read - 1 : read;
  }
}
