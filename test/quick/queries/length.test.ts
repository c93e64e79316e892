import { expect } from 'chai';
import { jobText } from '../../../codegen/queries/job/job-text.js';
import { compile } from '../../../codegen/queries/compile.js';
import type { Host } from '../../../codegen/queries/plan/host.js';
import type { Plan } from '../../../codegen/queries/plan/plan.js';
import { compose } from '../../../codegen/analysis/compose.js';
import { types } from '../../../codegen/types/data-type.js';
import { namings } from '../../../codegen/types/naming.js';
import { captureLambda } from '../../../runtime/snapshot/capture-lambda.js';
import { rejection } from '../../support/rejection.js';

const fields = ['id', 'n'].map(name => ({
  name,
  property: name,
  type: types.double,
  nullable: false,
}));

const host = {
  settings: { naming: namings.preserve, timeZone: 'UTC' },
  resolve: source => source.resolve({}),
} as Host;

const table: Plan = {
  kind: 'source',
  source: { resolve: async () => ({ label: 'rows', fields, from: { table: ['rows'] } }) },
};

const id = compose('r => r.id');
const select = (input: Plan): Plan => ({
  kind: 'select',
  input,
  selector: compose('r => ({ id: r.id, n: r.n * r.n })'),
});
const where = (input: Plan): Plan => ({ kind: 'where', input, predicate: compose('r => r.n > 1') });

/** One round of each kind of loop. */
const ROUNDS: Record<string, (input: Plan) => Plan> = {
  selects: select,
  filters: where,
  sorts: input => ({ kind: 'orderBy', input: select(input), key: id, descending: false }),
  unions: input => ({ kind: 'union', input, other: where(table) }),
  'unions with the last round': input => ({ kind: 'union', input, other: where(input) }),
  'self-joins': input => ({
    kind: 'join',
    input,
    other: input,
    leftKey: id,
    rightKey: id,
    keeps: 'inner',
    selector: compose('(a, b) => ({ id: a.id, n: a.n + b.n })'),
  }),
};

const loop = (rounds: number, round: (input: Plan) => Plan): Plan =>
  Array.from({ length: rounds }).reduce<Plan>(round, table);

const sqlOf = async (plan: Plan): Promise<string> => jobText((await compile(plan, host)).job);

describe('a query made in a loop', () => {
  for (const [name, round] of Object.entries(ROUNDS)) {
    it(`has SQL in line with its ${name}, in statements of few CTEs`, async () => {
      const [short, long] = [await sqlOf(loop(200, round)), await sqlOf(loop(2000, round))];
      expect(long.length).to.be.within(short.length * 8, short.length * 12);
      const ctes = long.split(';\n\n').map(statement => statement.split(' AS (\n').length - 1);
      expect(Math.max(...ctes)).to.be.below(30);
    });
  }

  it('writes each join once, also where the query is cut', async () => {
    for (const rounds of [3, 30]) {
      const sql = await sqlOf(loop(rounds, ROUNDS['self-joins']));
      expect(sql.split(' JOIN ')).to.have.length(rounds + 1);
    }
  });

  it('has one flat union', async () => {
    const branch = 'SELECT `id`, `n`\n  FROM `rows`';
    const plan = loop(2, input => ({ kind: 'union', input, other: table }));
    expect(await sqlOf(plan)).to.include([branch, branch, branch].join('\n  UNION ALL\n  '));
  });

  it('says what to do about a lambda of too many operators', async () => {
    for (const terms of [4000, 40_000]) {
      const chain = new Function('r', `return r.n${' && r.n'.repeat(terms)}`);
      const { message } = await rejection(() => captureLambda(chain), 'CAPTURE_FAILED');
      expect(message).to.include('nests too deeply');
    }
  });

  it('may have 5,000 steps, and one more is refused before any source is opened', async () => {
    const longest = loop(5000, select);
    expect((await sqlOf(longest)).split('`n` * `n`')).to.have.length(5001);
    const unopened = { ...host, resolve: () => expect.fail('a source was opened') };
    const { message } = await rejection(compile(where(longest), unopened), 'INVALID_QUERY');
    expect(message).to.include('5001 steps').and.include('cache()');
  });
});
