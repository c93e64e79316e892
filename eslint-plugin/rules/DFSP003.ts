import { libraryCalls } from '../api-calls/library-calls.js';
import { LAMBDA_ROLES } from '../api-calls/vocabulary.js';
import { createRule } from './create-rule.js';

export const DFSP003 = createRule({
  name: 'DFSP003',
  level: 'off',
  description: 'Point out that a `forEach` callback runs on the cluster',
  messages: {
    remote:
      'This callback runs on the cluster, so its output and side effects happen there. To handle ' +
      'each row in this process, loop over `pull()`.',
  },
  *check(file) {
    for (const { name, args } of libraryCalls(file)) {
      if (LAMBDA_ROLES[name.text]?.includes('forEach') && args[0])
        yield { node: args[0], messageId: 'remote' };
    }
  },
});
