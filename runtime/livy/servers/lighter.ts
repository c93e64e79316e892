import { BRISK } from './paces.js';
import type { ApplicationInfo, ServerKind } from './server-kind.js';

interface LighterReply extends ApplicationInfo {
  readonly submitParams?: { readonly name?: string | null } | null;
}

/** Lighter, which runs Spark on Kubernetes or YARN and keeps its statements in a database. */
export const LIGHTER: ServerKind = {
  name: 'Lighter',
  url: /\/lighter\/api\/?$/,
  replyKeys: ['submitParams', 'applications'],
  key: 'id',
  describe: ({ id, submitParams, state, appId, createdAt }: LighterReply) => ({
    id,
    name: submitParams?.name,
    state,
    appId,
    createdAt,
  }),
  list: { entries: 'applications', from: position => ({ from: position }), hasTotal: false },
  // Not from Lighter itself, but from the ingress in front of it.
  passing404: 1000,
  // Only a statement counts as activity.
  keepAlive: { method: 'POST', path: '/statements', body: { code: 'pass' } },
  hasLog: true,
  hasUpload: false,
  hasDelta: false,
  canCancel: false,
  lacks: ['kind', 'heartbeatTimeoutInSecond', 'proxyUser', 'queue'],
  allowedSettings: /^spark\./,
  ...BRISK,
  // Its sessions look for statements ten times a second, and each poll reads them all.
  paces: { ...BRISK.paces, statement: { fastest: 50, slowest: 1000, share: 1 / 6 } },
};
