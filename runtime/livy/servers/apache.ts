/** Apache Livy's releases, and the servers that run one of them behind a front of their own. */
import { BRISK, SPARING } from './paces.js';
import type { ServerKind } from './server-kind.js';

/** Also what is assumed of a server that is not recognised. */
export const LIVY: ServerKind = {
  name: 'Apache Livy',
  key: 'name',
  describe: reply => reply,
  list: { entries: 'sessions', from: position => ({ from: position }), hasTotal: true },
  passing404: 0,
  keepAlive: { method: 'POST', path: '/connect' },
  idleField: 'idleTimeout',
  hasLog: true,
  hasUpload: true,
  hasDelta: false,
  canCancel: true,
  lacks: [],
  ...BRISK,
};

/** How releases before 0.9 differ, by the start of what `/version` gives. */
export const OLDER_RELEASES: ReadonlyMap<string, Partial<ServerKind>> = new Map([
  ['0.7.', { idleField: undefined }],
  ['0.8.', { idleField: 'ttl' }],
]);

export const KNOX: ServerKind = {
  ...LIVY,
  name: 'Apache Livy behind Knox',
  url: /\/gateway\/[^/]+\/livy(\/v1)?\/?$/,
};

export const EMR_SERVERLESS: ServerKind = {
  ...LIVY,
  ...SPARING,
  name: 'EMR Serverless',
  url: /^[^/]*\.livy\.emr-serverless-services\b/,
  idleField: 'ttl',
  requiredSetting: {
    key: 'emr-serverless.session.executionRoleArn',
    holds: 'the ARN of the IAM role that the session runs as',
  },
};
