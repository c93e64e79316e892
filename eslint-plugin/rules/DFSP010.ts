import { analyzedLambdas } from '../lambdas/analyzed-lambda.js';
import { isOutOfReach, writesOf } from '../lambdas/outside-writes.js';
import { createRule } from './create-rule.js';

export const DFSP010 = createRule({
  name: 'DFSP010',
  level: 'error',
  description: 'Disallow a write to outside state that cannot be merged',
  messages: {
    unmergeable: '`{{method}}` will refuse this write{{where}}. {{reason}}',
    outOfReach:
      '`{{method}}` will refuse this write, because `{{name}}`{{where}} is not in scope where it is ' +
      'called, so nothing can be merged into it. Keep the value in an object, as in `state.count++`.',
    notForEach:
      '`{{method}}` will refuse this write to `{{name}}`{{where}}, because Spark may run its lambda ' +
      'any number of times for a row. Return the value instead, or accumulate it in `forEach`. Keep a ' +
      'cache in `perTask`.',
  },
  *check(file) {
    for (const lambda of analyzedLambdas(file)) {
      const method = lambda.call.name.text;
      for (const write of writesOf(lambda)) {
        const { node, name, where } = write;
        if (lambda.role !== 'forEach') {
          yield { node, messageId: 'notForEach', data: { method, name, where } };
        } else if (write.kind === 'refused') {
          yield { node, messageId: 'unmergeable', data: { method, where, reason: write.reason } };
        } else if (isOutOfReach(write, lambda)) {
          yield { node, messageId: 'outOfReach', data: { method, name, where } };
        }
      }
    }
  },
});
