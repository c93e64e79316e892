import { queryLambdas } from '../lambdas/analyzed-lambda.js';
import { functionUsesOf, isBoundMethod } from '../lambdas/function-uses.js';
import { visible } from '../lambdas/site.js';
import { shortText } from '../program/nodes.js';
import { createRule } from './create-rule.js';

export const DFSP005 = createRule({
  name: 'DFSP005',
  level: 'error',
  description: 'Disallow calling an instance method of an outside object in a query lambda',
  messages: {
    onCopy:
      '`{{name}}` runs on a copy of its object, made when `{{method}}` is called, which sees no ' +
      'later change. Use a static method, or call it in `forEach` or in a loop over `pull()`.',
  },
  *check(file) {
    for (const lambda of queryLambdas(file)) {
      const { snapshot, argument, call } = lambda;
      const uses = isBoundMethod(snapshot.fn, snapshot)
        ? [{ node: argument, name: shortText(argument) }]
        : functionUsesOf(lambda).filter(({ isInstanceMethod }) => isInstanceMethod);
      for (const { node, name } of uses) {
        const data = { name, method: call.name.text };
        yield { node: visible(node, lambda), messageId: 'onCopy', data };
      }
    }
  },
});
