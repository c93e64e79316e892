import { join } from 'node:path';
import { expect } from 'chai';
import { t } from 'typespark';
import { closureModule } from '../../../codegen/node-steps/module/closure-module.js';
import { namings } from '../../../codegen/types/naming.js';
import { Query } from '../../../runtime/api/query/query.js';
import { fieldsOf } from '../../../runtime/rows/schema/fields-of.js';
import { linterIn, lintProject } from '../../support/lint-project.js';
import { withWarnings } from '../../support/warnings.js';
import { LIBRARY, PRELUDE, QUERIES } from './agreement-cases.js';

type Verdict = 'accepted' | 'runs in Node' | 'refused';

const Order = t.object({
  id: t.long,
  customerId: t.int,
  category: t.string,
  amount: t.double,
  placedAt: t.timestamp,
  note: t.string.nullable(),
  tags: t.array(t.string),
});

/** Answers as Spark does when asked for the type of each `expr` among the cases. */
async function describeSql({ args: { probes } }) {
  return probes.map(({ sql }) => {
    const type = sql.includes('soundex') ? 'string' : sql.includes('>') ? 'boolean' : 'double';
    const fields = [{ name: 'result', type, nullable: true, metadata: {} }];
    return { schema: { type: 'struct', fields }, deterministic: true };
  });
}

/** Captures, compiles and packs a query as an action does, stopping where Spark would take over. */
async function runtimeVerdict(build): Promise<Verdict> {
  let verdict: Verdict = 'accepted';
  const ship = (functions, isAwaited = false) => {
    closureModule(
      functions.map(({ fn }) => fn),
      { isAwaited },
    );
    verdict = 'runs in Node';
  };
  const executors = {
    step: async ({ functions, concurrency }) => (
      ship(functions, concurrency !== undefined),
      { operation: 'functions.step', args: {} }
    ),
    sample: async (_, functions) => (
      ship(functions),
      functions.map(() => ({ ...t.double.slot, matches: {} }))
    ),
    forEach: async () => [],
  };
  const table = {
    label: 'orders',
    fields: fieldsOf(Order, namings.snake_case),
    from: { table: ['orders'] },
  };
  const orders = new Query(
    { driver: { naming: namings.snake_case, call: describeSql }, executors },
    { kind: 'source', source: { resolve: async () => table } },
  );
  try {
    const built = build(orders);
    // A `forEach` that changes a collection is warned of, and still accepted.
    await (built instanceof Query ? built.toSql() : withWarnings(() => built.do()));
    return verdict;
  } catch (error) {
    if (/^(UNMERGEABLE_WRITE|CAPTURE_FAILED: The result cannot be merged)/.test(error.message))
      return 'refused';
    throw error;
  }
}

describe('the plugin and the runtime', () => {
  const verdicts: { query: string; runtime: Verdict; plugin: Verdict }[] = [];

  before(async () => {
    // One query to a line. A report inside a helper names the line that reaches it.
    const head = `${PRELUDE}\nexport const queries: ((orders: Query<Order>) => unknown)[] = [`;
    const body = QUERIES.map(query => `orders => orders.${query},`).join('\n');
    const folder = lintProject({ 'library.ts': LIBRARY, 'queries.ts': `${head}\n${body}\n];` });
    const [{ messages, fatalErrorCount }] = await linterIn(folder).lintFiles('queries.ts');
    expect(fatalErrorCount).to.equal(0);
    const { queries } = await import(join(folder, 'queries.ts'));

    for (const [index, query] of QUERIES.entries()) {
      const line = head.split('\n').length + 1 + index;
      const own = messages.filter(m => m.line === line || m.message.includes(`from line ${line})`));
      const plugin = own.some(({ ruleId }) => ruleId === 'dfsp/DFSP010')
        ? 'refused'
        : own.some(({ message }) => message.includes('runs in Node'))
          ? 'runs in Node'
          : 'accepted';
      const runtime = await runtimeVerdict(queries[index]).catch(error => `${error}`);
      verdicts.push({ query, runtime, plugin });
    }
  });

  it('agree on what runs in Node and on which writes are refused', () => {
    const differences = verdicts
      .filter(({ runtime, plugin }) => runtime !== plugin)
      .map(({ query, runtime, plugin }) => `${query}\n  runtime: ${runtime}; plugin: ${plugin}`);
    expect(differences.length, differences.join('\n')).to.equal(0);
  });

  it('are compared on many lambdas of each kind', () => {
    expect(verdicts).to.have.length.above(150);
    for (const kind of ['accepted', 'runs in Node', 'refused']) {
      expect(
        verdicts.filter(({ runtime }) => runtime === kind),
        kind,
      ).to.have.length.above(25);
    }
  });
});
