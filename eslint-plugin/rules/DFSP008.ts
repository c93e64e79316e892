import { sourcesWith } from '../api-calls/row-properties.js';
import { sparkTypeOf } from '../api-calls/spark-type.js';
import { createRule } from './create-rule.js';
import { listOf } from './wording.js';

export const DFSP008 = createRule({
  name: 'DFSP008',
  level: 'info',
  description: 'Point out that a float in a row widens to a double',
  messages: {
    float:
      'These rows hold a float in {{properties}}. It widens to a double, so a stored 0.1 reads as ' +
      '0.10000000149011612. Compare it with a tolerance, or store it as `t.double`.',
  },
  check: file =>
    sourcesWith(type => sparkTypeOf(type, file.checker) === 'float', file).map(
      ({ call, paths }) => ({
        node: call.node,
        messageId: 'float',
        data: { properties: listOf(paths) },
      }),
    ),
});
