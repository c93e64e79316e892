import { packedProject } from '../test/support/packed-project.js';
import type { Bench } from './support/bench.js';
import { compare } from './support/compare.js';
import { report } from './support/target.js';

const FILES = 200;

/** One file in this many has queries. */
const QUERY_SHARE = 5;

/** A module of ordinary application code, with or without queries. */
function moduleText(index: number, withQueries: boolean): string {
  const previous = index === 0 ? 'shared' : `module${index - 1}`;
  const queries = `
export async function report${index}(orders: Query<Order>, floor: number): Promise<number> {
  const rows = await orders
    .where(o => o.amount > floor && o.category.startsWith('a'))
    .select(o => ({ category: o.category, score: score(o), label: o.amount.toPrecision(3) }))
    .groupBy(r => r.category)
    .select(g => ({ category: g.key, total: g.sum(r => r.score) }))
    .toArray();
  let count = 0;
  await orders.forEach(o => { count += o.tags.length; }).do();
  return count + rows.length;
}`;
  const helper = (n: number): string => `
export function summarize${n}(orders: readonly Order[]): Map<string, number> {
  const totals = new Map<string, number>();
  orders
    .filter(o => o.tags.some(tag => tag.length > ${n}))
    .forEach(o => totals.set(o.category, (totals.get(o.category) ?? 0) + Math.max(score(o), 0)));
  return totals;
}

export class Store${n} {
  readonly #orders: Order[] = [];

  async load(source: AsyncIterable<Order>): Promise<string> {
    for await (const order of source) this.#orders.push(order);
    return [...summarize${n}(this.#orders).keys()].sort().join(', ');
  }
}`;
  return `${withQueries ? "import type { Query } from 'typespark';" : ''}
import { score as base } from './${previous}.js';
import type { Order } from './shared.js';

export const score = (o: Order): number => ${index % 5 === 0 ? 'o.amount + base.length' : 'base(o)'} * 2;
${[1, 2, 3, 4].map(helper).join('\n')}
${withQueries ? queries : ''}`;
}

const config = (...extra: string[]): string => `
import tseslint from 'typescript-eslint';
${extra.length > 0 ? "import dfsp from 'typespark/eslint-plugin';" : ''}
export default [
  ...tseslint.configs.recommendedTypeChecked,
  { languageOptions: { parserOptions: { projectService: true } } },
  ${extra.join(', ')}
];`;

export const bench: Bench = async ({ scale }) => {
  const project = await packedProject();
  const count = Math.max(QUERY_SHARE, Math.round(FILES * scale));
  const modules = Array.from({ length: count }, (_, index): [string, string] => [
    `lint-bench/module${index}.ts`,
    moduleText(index, index % QUERY_SHARE === 0),
  ]);
  project.write({
    ...Object.fromEntries(modules),
    'lint-bench/shared.ts': `
      export interface Order { id: number; category: string; amount: number; tags: string[] }
      export const score = (o: Order): number => o.amount;`,
    'lint-bench/tsconfig.json': JSON.stringify({
      compilerOptions: { strict: true, module: 'nodenext', target: 'es2023', skipLibCheck: true },
    }),
    'without.config.js': config(),
    'with.config.js': config('dfsp.configs.recommended', "{ rules: { 'dfsp/DFSP003': 'warn' } }"),
  });

  /** Gives what the other rules found, once sure that ours ran exactly when they should. */
  const lint = (name: 'with' | 'without') => async (): Promise<string[]> => {
    const args = ['--config', `${name}.config.js`, '--format', 'json', 'lint-bench'];
    const { stdout, stderr } = await project.run('eslint', args);
    if (stdout.includes('DFSP004: ') !== (name === 'with')) throw new Error(stdout + stderr);
    const results = JSON.parse(stdout) as { messages: { message: string }[] }[];
    const messages = results.flatMap(result => result.messages.map(({ message }) => message));
    return messages.filter(message => !message.startsWith('DFSP'));
  };
  const seconds = await compare(
    `A type-aware lint of ${count} files, start-up included`,
    {
      'typescript-eslint': lint('without'),
      'and every DFSP rule': lint('with'),
    },
    // Single runs differ by more than the target allows.
    { rounds: 15 },
  );
  const ratio = seconds['and every DFSP rule'] / seconds['typescript-eslint'];
  report('time with the plugin against without', ratio, { atMost: 1.05 });
};
