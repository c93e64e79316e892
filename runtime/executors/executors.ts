import { deserialize } from 'node:v8';
import { closureModule } from '../../codegen/node-steps/module/closure-module.js';
import type { DriverCall } from '../../codegen/queries/job/job.js';
import type { NodeFunction, NodeInput, NodeStep } from '../../codegen/queries/job/node-step.js';
import { holdsKind, types } from '../../codegen/types/data-type.js';
import { asGuess, isPartial, type Sampled } from '../../codegen/types/sample.js';
import { toSparkSchema } from '../../codegen/types/spark-schema.js';
import { withColumnNames } from '../rows/schema/with-column-names.js';
import { openCall } from '../session/calls.js';
import type { ActionOptions, Driver } from '../session/driver.js';
import type { Program } from '../session/payloads.js';
import type { Broadcast } from './broadcast/broadcast.js';
import { Broadcasts } from './broadcast/broadcasts.js';
import { bundleOf } from './bundle/bundle.js';
import { distributeBundle } from './bundle/distribute-bundle.js';
import { checkDistribution, type DistributionOptions } from './bundle/distribution-options.js';
import { addonError } from './bundle/native-addon.js';
import { describeTask, type Work } from './describe-task.js';
import type { ExecutorReport, ExecutorSetup } from './executor-setup.js';
import { probeExecutors, setUpExecutors } from './executor-setup.js';
import { localeEnvironment } from './locale-environment.js';
import { mergeMatches } from './worker/original-matcher.js';
import { resultTypeError } from './worker/result-type-error.js';
import { finalizeType, mergeAll } from './worker/sampled-type.js';

/** A first sample has this many rows, and more only while a type is still unknown. */
const SAMPLED_ROWS = 1000;

/** A program, with the uploads that it reads. */
interface Prepared {
  readonly program: Program;
  readonly files: readonly string[];
  readonly pyarrow: boolean;
}

/** Runs users' JavaScript on the executors of one session. */
export class Executors {
  readonly #driver: Driver;
  readonly #distribution: DistributionOptions;
  readonly #broadcasts: Broadcasts;
  #setup: ExecutorSetup | undefined;

  constructor(driver: Driver, distribution: DistributionOptions) {
    this.#driver = driver;
    this.#distribution = checkDistribution(distribution);
    this.#broadcasts = new Broadcasts(driver);
  }

  /** The `open` of a view whose `input` is the step's. Each action must ask for it anew. */
  async step(
    { input, keep, functions, concurrency }: NodeStep,
    options: ActionOptions,
  ): Promise<DriverCall> {
    const outputs = functions.map(({ output }) => output);
    const module = closureModule(
      functions.map(({ fn }) => fn),
      { isAwaited: concurrency !== undefined },
    );
    const work: Work = { input, functions, module, concurrency, purpose: { kind: 'map', outputs } };
    const { program, files, pyarrow } = await this.#prepare(work, options);
    const args = { program, keep, outputs: toSparkSchema(outputs), pyarrow };
    return openCall('functions.step', args, files);
  }

  /**
   * The types of the functions' results. A part in which no row gives a value has type null. With
   * `complete` no type is partial, for which each function that gives objects runs on every row.
   */
  async sample(
    input: NodeInput,
    functions: readonly NodeFunction[],
    { complete, ...options }: ActionOptions & { readonly complete: boolean },
  ): Promise<Sampled[]> {
    const slots = await this.#sample(input, functions, false, options);
    const open = [...slots].flatMap(([call, { type }]) =>
      isPartial(type) && (complete || holdsKind(type, 'null')) ? [call] : [],
    );
    const wider = open.length > 0 ? await this.#sample(input, open, true, options) : [];
    return [...new Map([...slots, ...wider]).values()];
  }

  /**
   * Calls the module's first function for each row, and its second at the end of each partition
   * that has rows. Gives what the second returned, once for each such partition.
   */
  async forEach(
    input: NodeInput,
    call: NodeFunction,
    { module, concurrency, ...options }: ActionOptions & Pick<Work, 'module' | 'concurrency'>,
  ): Promise<unknown[]> {
    const work: Work = {
      input,
      functions: [call],
      purpose: { kind: 'visit' },
      module,
      concurrency,
    };
    const { program } = await this.#prepare(work, options);
    const reports = await this.#driver.call(
      { operation: 'functions.for_each', args: { job: input.job, program } },
      options,
    );
    return reports.map((report): unknown => deserialize(Buffer.from(report, 'base64')));
  }

  broadcast<T>(value: T, options: ActionOptions = {}): Promise<Broadcast<T>> {
    return this.#broadcasts.create(value, options);
  }

  /** What the executors have. It ships nothing. */
  probe(options: ActionOptions = {}): Promise<ExecutorReport> {
    return probeExecutors(this.#driver, this.#mayShip, options);
  }

  get #mayShip(): boolean {
    return this.#distribution.autoDistribute ?? true;
  }

  async #sample(
    input: NodeInput,
    functions: readonly NodeFunction[],
    everyRow: boolean,
    options: ActionOptions,
  ): Promise<Map<NodeFunction, Sampled>> {
    const module = closureModule(functions.map(({ fn }) => fn));
    const purpose = { kind: 'sample', leastRows: SAMPLED_ROWS, everyRow } as const;
    const { program } = await this.#prepare({ input, functions, module, purpose }, options);
    const args = { job: input.job, program };
    const first = { ...args, least_rows: SAMPLED_ROWS };
    const samples = await (everyRow
      ? this.#driver.call({ operation: 'functions.sample_all', args }, options)
      : this.#driver.call({ operation: 'functions.sample', args: first }, options));
    const rows = samples.reduce((sum, sample) => sum + sample.rows, 0);

    const slotOf = ({ lambda }: NodeFunction, index: number): Sampled => {
      // The search for a type that stays unknown goes on to the last row.
      const sawAll = everyRow || rows < SAMPLED_ROWS || !samples.some(({ known }) => known[index]);
      try {
        const seen = finalizeType(
          mergeAll(samples.map(sample => sample.types[index] ?? types.null)),
        );
        const slot = withColumnNames({ type: seen, nullable: true }, this.#driver.naming);
        const matches = mergeMatches(samples.map(sample => sample.matches[index] ?? {}));
        return sawAll ? { ...slot, matches } : asGuess({ ...slot, matches });
      } catch (error) {
        throw resultTypeError(error, lambda);
      }
    };
    return new Map(functions.map((each, index) => [each, slotOf(each, index)]));
  }

  async #prepare(work: Work, options: ActionOptions): Promise<Prepared> {
    const { functions, module } = work;
    const lambdas = functions.map(({ lambda }) => lambda);
    const broadcasts = module.broadcasts.map(id => this.#broadcasts.require(id, lambdas[0]));
    const bundle = await bundleOf(module.text);
    if (bundle.addon) throw addonError(bundle.addon, lambdas);
    const { task, columns } = describeTask(work, bundle);

    const bundleUri = await distributeBundle(this.#driver, bundle, this.#distribution, options);
    this.#setup ??= await setUpExecutors(this.#driver, this.#mayShip, options);
    const { pyarrow, shippedNode } = this.#setup;
    const environment = localeEnvironment();
    return {
      program: {
        bundle: bundle.name,
        bundleUri,
        shippedNode,
        environment,
        broadcasts,
        columns,
        task,
      },
      files: [
        ...(bundleUri === undefined ? [bundle.name] : []),
        ...shippedNode,
        ...broadcasts.flatMap(({ parts }) => parts),
      ],
      pyarrow,
    };
  }
}
