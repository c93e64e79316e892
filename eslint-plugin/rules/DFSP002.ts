import { forEachWrites } from '../lambdas/outside-writes.js';
import { createRule } from './create-rule.js';

export const DFSP002 = createRule({
  name: 'DFSP002',
  level: 'warning',
  description: 'Warn that a collection changed in `forEach` does not come back',
  messages: {
    lost:
      'Each task changes its own copy of `{{name}}`{{where}}, and the changes will not come back. ' +
      'Collect the values with `toArray()` or `groupBy`, or loop over `pull()`.',
  },
  check: file =>
    forEachWrites(file)
      .filter(write => write.kind === 'collection')
      .map(({ node, name, where }) => ({ node, messageId: 'lost', data: { name, where } })),
});
