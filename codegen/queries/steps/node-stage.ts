import type { CapturedFunction } from '../../analysis/captured.js';
import { TypesparkError } from '../../errors/typespark-error.js';
import { someSql } from '../../expressions/primitives/build.js';
import type { Data, Value } from '../../expressions/translate/value.js';
import type { Handoff, LambdaContext } from '../../node-steps/cutting/lambda-context.js';
import { newTranslation } from '../../node-steps/cutting/lambda-context.js';
import { translateValue } from '../../node-steps/cutting/translate-lambda.js';
import { passedThrough } from '../../node-steps/handoff/passed-through.js';
import type { Sql } from '../../sql/sql.js';
import { getOrInsert } from '../../support/memoize.js';
import { isPlain, types } from '../../types/data-type.js';
import type { Sampled } from '../../types/sample.js';
import type { Host } from '../plan/host.js';
import { ColumnNames, readColumn, type Column } from '../relation/column.js';
import { emit } from '../relation/emit.js';
import { tablesOf } from '../relation/graph.js';
import { nodeInput } from '../relation/node-input.js';
import { asPlainColumns, type Relation } from '../relation/relation.js';
import { extend } from '../relation/select.js';
import type { NodeColumn, Select } from '../relation/table.js';
import { DescribedSql } from './described-sql.js';

const UNKNOWN: Sampled = { type: types.null, nullable: true, matches: {} };

/** What the stages of one step share. */
interface Learning {
  readonly sampled: Map<string, Sampled>;
  readonly described: DescribedSql;
  /** The stages that have rows, each after any that it is stacked on. */
  readonly applied: NodeStage[];
}

/** Gathers the parts of a step's lambdas that run in Node on the same rows, for one trip there. */
export class NodeStage implements LambdaContext {
  readonly translation;
  readonly #functions: NodeColumn[] = [];
  readonly #unsampled = new Map<string, NodeColumn & Pick<Handoff, 'originals'>>();
  readonly #bySource = new Map<string, Set<CapturedFunction>>();
  /** Each `expr` that gives another value every time, and so needs a column. */
  readonly #draws = new Map<Column, Sql>();
  #rows: Relation | undefined;

  constructor(
    private readonly host: Host,
    private readonly names: ColumnNames,
    private readonly learning: Learning,
  ) {
    this.translation = newTranslation(host.settings, {
      describe: learning.described.describe,
      once: value => {
        const column = names.add('drawn', value);
        this.#draws.set(column, value.sql);
        return readColumn(column);
      },
    });
  }

  /** Whether the lambdas so far are plain SQL, which needs no column beside those of the rows. */
  get isEmpty(): boolean {
    return this.#functions.length === 0 && this.#draws.size === 0;
  }

  readonly toNode = ({ fn, lambda = fn, inputs, item, originals, result }: Handoff): Data => {
    // Closures of one function have the same text, and may return different types.
    const sameSource = getOrInsert(this.#bySource, fn.source, () => new Set()).add(fn);
    const closure = [...sameSource].indexOf(fn);
    const inputTypes = inputs.map(input => input.type);
    const key = JSON.stringify([fn.source, lambda.source, closure, item, inputTypes]);
    const sampled = result ? undefined : this.learning.sampled.get(key);
    const passed = sampled && passedThrough(sampled, originals);
    const output = this.names.add('from_node', result ?? passed?.slot ?? UNKNOWN);
    const call = { fn, lambda, inputs, item, output, isSampled: !result };
    this.#functions.push(call);
    if (!result && !sampled) this.#unsampled.set(key, { ...call, originals });
    return passed?.restore(readColumn(output)) ?? readColumn(output);
  };

  translate(lambda: CapturedFunction, ...args: Value[]): Data {
    return translateValue({ kind: 'constant', value: lambda }, args, this);
  }

  /** These rows with a column for each part that was handed on. */
  apply(input: Relation): Relation {
    const rows = [...this.#draws].reduce(withDraw, input);
    this.#rows = rows;
    this.learning.applied.push(this);
    const functions = this.#functions;
    if (functions.length === 0) return rows;
    const { from, where } = rows;
    const columns = [...from.columns, ...functions.map(({ output }) => output)];
    return { ...rows, from: { kind: 'node', from, where, functions, columns }, where: [] };
  }

  /** Runs the functions whose types are unknown on some rows. Says whether there were any. */
  async sample(): Promise<boolean> {
    const calls = [...this.#unsampled.values()];
    if (!this.#rows || calls.length === 0) return false;
    const { select, fields, positions } = nodeInput(
      this.#rows,
      [],
      calls.flatMap(({ inputs, originals }) => [...inputs, ...originals.map(({ input }) => input)]),
    );
    refuseIfAwaited(select, calls[0]?.lambda);
    const slots = await this.host.sample(
      { job: await emit(select, this.host), fields },
      calls.map(({ fn, lambda, inputs, item, originals }) => ({
        fn,
        lambda,
        item,
        columns: inputs.map(positions),
        originals: originals.map(({ input, path, names, value }) => ({
          column: positions(input),
          path,
          property: names.at(-1)?.property,
          isPlain: isPlain(value.type),
        })),
      })),
    );
    [...this.#unsampled.keys()].forEach((key, index) =>
      this.learning.sampled.set(key, slots[index] ?? UNKNOWN),
    );
    return true;
  }
}

/** Conditions that do not read the new column go first, so that they still reach the scan. */
function withDraw(
  rows: Relation,
  [column, value]: [Column, Sql],
  index: number,
  draws: [Column, Sql][],
): Relation {
  const waiting = new Set<Sql>(draws.slice(index).map(([each]) => each));
  const waits = (condition: Sql): boolean => someSql(condition, piece => waiting.has(piece));
  const before = { from: rows.from, where: rows.where.filter(condition => !waits(condition)) };
  const from = extend(before, new Map([[column, value]]), { varies: true });
  return { ...rows, from, where: rows.where.filter(waits) };
}

/** In the session those results are kept, and the tables before them are out of sight. */
function refuseIfAwaited(rows: Select, site: CapturedFunction | undefined): void {
  if (!tablesOf(rows).some(table => table.kind === 'node' && table.concurrency)) return;
  throw new TypesparkError(
    'INVALID_QUERY',
    "Finding the type of this function's results would make the calls of the `selectAsync` before " +
      'it, which only an action in the session may do. State the type with `udf(fn, type)`.',
    { site },
  );
}

/** Makes a stage. Stages that share names may be stacked on one another. */
export type NewStage = (names: ColumnNames) => NodeStage;

/**
 * Builds a step. The type of a result from Node may take a sample to learn, and that of an `expr` a
 * question to Spark. The SQL around them depends on those types, so the step is built again until
 * every type is known.
 */
export async function withSampledTypes<T>(
  host: Host,
  build: (newStage: NewStage) => T,
): Promise<T> {
  const [sampled, described] = [new Map<string, Sampled>(), new DescribedSql()];
  for (;;) {
    const learning: Learning = { sampled, described, applied: [] };
    let built: T;
    try {
      built = build(names => new NodeStage(host, names, learning));
    } catch (error) {
      if (await described.ask(host)) continue;
      throw error;
    }
    let learnt = await described.ask(host);
    for (const stage of learning.applied) learnt ||= await stage.sample();
    if (!learnt) return built;
  }
}

/** Applies lambdas to each row. The values are expressions over the relation that comes with them. */
export function applyLambdas(
  input: Relation,
  lambdas: readonly CapturedFunction[],
  host: Host,
  argumentsOf: (row: Data) => Value[] = row => [row],
): Promise<{ relation: Relation; values: Data[]; usesNode: boolean }> {
  const rows = asPlainColumns(input);
  return withSampledTypes(host, newStage => {
    const stage = newStage(new ColumnNames(rows.from.columns));
    const values = lambdas.map(lambda => stage.translate(lambda, ...argumentsOf(rows.row)));
    const relation = stage.apply(rows);
    return { relation, values, usesNode: relation !== rows };
  });
}

export async function applyLambda(
  input: Relation,
  lambda: CapturedFunction,
  host: Host,
  argumentsOf?: (row: Data) => Value[],
): Promise<{ relation: Relation; value: Data; usesNode: boolean }> {
  const { values, ...applied } = await applyLambdas(input, [lambda], host, argumentsOf);
  return { ...applied, value: values[0] ?? applied.relation.row };
}

/** The parts of a row that is a pair, as the two arguments of a lambda. */
export function asArguments(pair: Data): Value[] {
  return pair.kind === 'shape' ? pair.parts.map(part => part.value) : [pair];
}
