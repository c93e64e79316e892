import { forEachWrites } from '../lambdas/outside-writes.js';
import { createRule } from './create-rule.js';

export const DFSP001 = createRule({
  name: 'DFSP001',
  level: 'warning',
  description: 'Warn that a string built up in `forEach` has no fixed order',
  messages: {
    unordered:
      '`{{name}}`{{where}} is built up by tasks that finish in any order, so its parts will vary ' +
      'in order from run to run. Use `orderBy`, then join the rows of `toArray()`.',
  },
  check: file =>
    forEachWrites(file)
      .filter(write => write.kind === 'merged' && write.merge === 'text')
      .map(({ node, name, where }) => ({ node, messageId: 'unordered', data: { name, where } })),
});
