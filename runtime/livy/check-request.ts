import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import { warn } from '../support/warn.js';
import type { ServerKind } from './servers/server-kind.js';
import type { SessionFields } from './session-fields.js';

/** Refuses what this kind of server would fail on later, and warns of what it would pass over. */
export function checkRequest(kind: ServerKind, request: SessionFields): void {
  const { name, lacks, allowedSettings, requiredSetting } = kind;
  const barred = Object.keys(request.conf).find(key => allowedSettings?.test(key) === false);
  if (barred) {
    const explanation = `${name} takes only Spark's own settings. Take ${barred} out of \`config\`.`;
    throw new TypesparkError('INVALID_ARGUMENT', explanation);
  }
  if (requiredSetting && !request.conf[requiredSetting.key]) {
    const { key, holds } = requiredSetting;
    throw new TypesparkError('INVALID_ARGUMENT', `${name} needs ${key} in \`config\`: ${holds}.`);
  }
  for (const field of lacks.filter(each => each in request)) {
    warn(`${name} has no \`${field}\`, so it may ignore that option.`);
  }
}
