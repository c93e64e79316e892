/** Has lambdas capture the library by name: the translator knows it, and it is never copied. */
import { fileURLToPath } from 'node:url';
import type { CapturedImport } from '../../../codegen/analysis/captured.js';
import { compose } from '../../../codegen/analysis/compose.js';
import { withColumnNames } from '../../rows/schema/with-column-names.js';
import { markInstances, markImport } from '../../snapshot/values/marks.js';
import { dates, expr, parseJson, Schema, t } from './shipped.js';

export { dates, expr, parseJson };

const module = fileURLToPath(new URL('shipped.js', import.meta.url));
const named = (...path: string[]): CapturedImport => ({
  kind: 'import',
  module,
  path,
  isLibrary: true,
});

for (const [name, value] of Object.entries({ dates, expr, parseJson, t }))
  markImport(named(name), value);
for (const [name, fn] of Object.entries(dates)) markImport(named('dates', name), fn as object);

markInstances(Schema.prototype, ({ slot }) => ({
  ...named('Schema'),
  make: compose(`() => new Schema(${JSON.stringify(slot)})`, [['Schema', named('Schema')]]),
  schema: naming => withColumnNames(slot, naming),
}));
