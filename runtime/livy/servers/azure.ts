/** Microsoft's two services, which implement Livy's API themselves and much alike. */
import { SPARING } from './paces.js';
import type { ApplicationInfo, ServerKind } from './server-kind.js';

/** How far Fabric has got with finding room for an application, before Livy hears of it. */
interface Acquisition {
  readonly state?: string | null;
  readonly errorMessage?: string | null;
}

interface AzureReply extends ApplicationInfo {
  /** In Fabric's lists, in place of `state`. */
  readonly livyState?: string | null;
  readonly livyInfo?: { readonly currentState?: string | null } | null;
  readonly result?: string | null;
  readonly submittedAt?: string | null;
  readonly fabricSessionStateInfo?: Acquisition | null;
  readonly fabricBatchStateInfo?: Acquisition | null;
  readonly errorInfo?: readonly { errorCode?: string | null; message?: string | null }[] | null;
  readonly cancellationReason?: string | null;
}

/** The results and acquisition states that overrule `state`, which may never move on. */
const VERDICTS = new Map([
  ['Succeeded', 'success'],
  ['Failed', 'dead'],
  ['Cancelled', 'killed'],
  ['error', 'dead'],
  ['expired', 'dead'],
  ['cancelling', 'shutting_down'],
  ['cancelled', 'killed'],
]);

const OWN_STATES = new Map([
  ['not_submitted', 'not_started'],
  ['submitting', 'starting'],
]);

const AZURE = {
  ...SPARING,
  key: 'id',
  describe,
  passing404: 20_000,
  hasLog: false,
  hasUpload: false,
  hasDelta: true,
  canCancel: true,
} as const;

export const FABRIC: ServerKind = {
  ...AZURE,
  name: 'Microsoft Fabric',
  url: /\/lakehouses\/[^/]+\/livyapi\/versions\//i,
  replyKeys: ['fabricSessionStateInfo', 'fabricBatchStateInfo', 'totalCountOfMatchedItems'],
  list: { entries: 'items', from: position => ({ $skip: position, $top: 100 }), hasTotal: false },
  keepAlive: { method: 'POST', path: '/reset-timeout' },
  // A lakehouse takes files only here, and the home directory is not in it.
  stagingDirectory: 'Files/.typespark',
  lacks: ['kind', 'heartbeatTimeoutInSecond', 'proxyUser', 'queue'],
};

export const SYNAPSE: ServerKind = {
  ...AZURE,
  name: 'Azure Synapse',
  url: /\/livyapi\/versions\/[^/]+\/sparkpools\//i,
  details: { detailed: true },
  list: { entries: 'sessions', from: position => ({ from: position, size: 20 }), hasTotal: false },
  keepAlive: { method: 'PUT', path: '/reset-timeout' },
  lacks: ['kind', 'heartbeatTimeoutInSecond', 'proxyUser', 'queue'],
};

function describe(reply: AzureReply): ApplicationInfo {
  const { id, name, appId, errorInfo, cancellationReason } = reply;
  const acquisition = reply.fabricSessionStateInfo ?? reply.fabricBatchStateInfo;
  const reasons = [
    ...(errorInfo ?? []).map(each => [each.errorCode, each.message].filter(Boolean).join(': ')),
    acquisition?.errorMessage,
    cancellationReason,
  ];
  return {
    id,
    name,
    appId,
    state:
      VERDICTS.get(reply.result ?? '') ?? VERDICTS.get(acquisition?.state ?? '') ?? stateOf(reply),
    log: [...(reply.log ?? []), ...reasons.flatMap(reason => (reason ? `Error: ${reason}` : []))],
    createdAt: reply.submittedAt ?? undefined,
  };
}

function stateOf({ state, livyState, livyInfo }: AzureReply): string {
  const own = state ?? livyState ?? 'not_started';
  // Of a session that is `running`, only Livy knows whether it can take statements.
  return (own === 'running' ? livyInfo?.currentState : OWN_STATES.get(own)) ?? own;
}
