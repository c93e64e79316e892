import { isTranslated } from '../api-calls/vocabulary.js';
import { queryLambdas } from '../lambdas/analyzed-lambda.js';
import { functionUsesOf, type FunctionUse } from '../lambdas/function-uses.js';
import { createRule } from './create-rule.js';
import { listOf } from './wording.js';

export const DFSP006 = createRule({
  name: 'DFSP006',
  level: 'warning',
  description: 'Warn of several user functions in one lambda',
  messages: {
    several:
      'This lambda calls {{count}} user functions, {{names}}. One that needs Node takes the ' +
      'others in its expression with it. Give each a step of its own, or combine them into one.',
  },
  *check(file) {
    for (const lambda of queryLambdas(file).filter(({ role }) => isTranslated(role))) {
      const functions = new Map(functionUsesOf(lambda).map(use => [identityOf(use), use.name]));
      if (functions.size < 2) continue;
      const data = { count: functions.size, names: listOf([...functions.values()]) };
      yield { node: lambda.argument, messageId: 'several', data };
    }
  },
});

/** The members of an import share one node, so they are told apart by name. */
function identityOf({ access: { value }, name }: FunctionUse): unknown {
  return value.kind === 'function' ? value : name;
}
