import { EMR_SERVERLESS, KNOX, LIVY, OLDER_RELEASES } from './apache.js';
import { FABRIC, SYNAPSE } from './azure.js';
import { LIGHTER } from './lighter.js';
import type { ServerKind } from './server-kind.js';

const KINDS = [FABRIC, SYNAPSE, EMR_SERVERLESS, LIGHTER, KNOX];

export function kindAt({ host, pathname }: URL): ServerKind {
  return KINDS.find(kind => kind.url?.test(host + pathname)) ?? LIVY;
}

/** What a server turns out to be, given what it was taken for and one of its replies. */
export function kindThatReplies(assumed: ServerKind, reply: object): ServerKind {
  if (assumed.key === 'id') return assumed;
  const version = 'version' in reply ? String(reply.version) : '';
  const [, release] = [...OLDER_RELEASES].find(([start]) => version.startsWith(start)) ?? [];
  if (release) return { ...assumed, ...release };
  return KINDS.find(kind => kind.replyKeys?.some(key => key in reply)) ?? assumed;
}
