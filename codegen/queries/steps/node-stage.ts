import type { CapturedFunction } from '../../analysis/captured.js';
import type { Data, Value } from '../../expressions/translate/value.js';
import type { Handoff, LambdaContext } from '../../node-steps/cutting/lambda-context.js';
import { newTranslation } from '../../node-steps/cutting/lambda-context.js';
import { translateValue } from '../../node-steps/cutting/translate-lambda.js';
import { passedThrough } from '../../node-steps/handoff/passed-through.js';
import { getOrInsert } from '../../support/memoize.js';
import { isPlain, types } from '../../types/data-type.js';
import type { Sampled } from '../../types/sample.js';
import type { Host } from '../plan/host.js';
import { ColumnNames, readColumn } from '../relation/column.js';
import { emit } from '../relation/emit.js';
import { nodeInput } from '../relation/node-input.js';
import { asPlainColumns, type Relation } from '../relation/relation.js';
import type { NodeColumn } from '../relation/table.js';

const UNKNOWN: Sampled = { type: types.null, nullable: true, matches: {} };

/** Gathers the parts of a step's lambdas that run in Node on the same rows, for one trip there. */
export class NodeStage implements LambdaContext {
  readonly translation;
  readonly #functions: NodeColumn[] = [];
  readonly #unsampled = new Map<string, NodeColumn & Pick<Handoff, 'originals'>>();
  readonly #bySource = new Map<string, Set<CapturedFunction>>();
  #rows: Relation | undefined;

  constructor(
    private readonly host: Host,
    private readonly names: ColumnNames,
    private readonly sampled: Map<string, Sampled>,
  ) {
    this.translation = newTranslation(host.settings);
  }

  readonly toNode = ({ fn, lambda = fn, inputs, item, originals, result }: Handoff): Data => {
    // Closures of one function have the same text, and may return different types.
    const sameSource = getOrInsert(this.#bySource, fn.source, () => new Set()).add(fn);
    const closure = [...sameSource].indexOf(fn);
    const inputTypes = inputs.map(input => input.type);
    const key = JSON.stringify([fn.source, lambda.source, closure, item, inputTypes]);
    const sampled = result ? undefined : this.sampled.get(key);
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
  apply(rows: Relation): Relation {
    this.#rows = rows;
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
      this.sampled.set(key, slots[index] ?? UNKNOWN),
    );
    return true;
  }
}

/** Makes a stage. Stages that share names may be stacked on one another. */
export type NewStage = (names: ColumnNames) => NodeStage;

/**
 * Builds a step. The type of a result from Node may take a sample to learn, and the SQL around it
 * depends on that type, so the step is built again until every type is known.
 */
export async function withSampledTypes<T>(
  host: Host,
  build: (newStage: NewStage) => T,
): Promise<T> {
  const sampled = new Map<string, Sampled>();
  for (;;) {
    const stages: NodeStage[] = [];
    const built = build(names => {
      const stage = new NodeStage(host, names, sampled);
      stages.push(stage);
      return stage;
    });
    let learnt = false;
    for (const stage of stages) learnt ||= await stage.sample();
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
