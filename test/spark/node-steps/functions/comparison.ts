import { inspect, isDeepStrictEqual } from 'node:util';
import _ from 'lodash';
import type { Query } from 'typespark';
import { sqlType } from '../../../../codegen/sql/sql-type.js';
import { asResult, casesOf, hasMissingValue, tellsNullFromUndefined } from './in-node.js';
import type { Case } from './in-node.js';
import { runTogether, type Outcome, type Place } from './on-spark.js';
import { simplerThan, sourceOf, type Program } from './programs.js';
import type { Row } from './rows.js';

/** With fewer, starting the action takes most of the time. With more, planning it does. */
const PER_ACTION = 50;

/** Columns that no program assigns to, though it may call a setter of `day`. */
const KEPT_TYPES = { id: 'BIGINT', rank: 'INT', cost: 'DECIMAL(10, 2)', day: 'DATE' };

export interface Difference {
  readonly program: Program;
  readonly detail: string;
}

/** Runs programs on Spark, and holds them to what they gave in Node on the same rows. */
export class Comparison {
  /** Where each program ran. */
  readonly places: Place[] = [];

  constructor(
    private readonly source: Query<Row>,
    private readonly rows: readonly Row[],
  ) {}

  /** Two actions are under way at a time, so that one is translated while Spark runs the other. */
  async differences(cases: readonly Case[]): Promise<Difference[]> {
    const waiting = _.chunk(cases, PER_ACTION).entries();
    const found: Difference[][] = [];
    const work = async () => {
      for (const [index, some] of waiting) found[index] = await this.#inOneAction(some);
    };
    await Promise.all([work(), work()]);
    return found.flat();
  }

  /** Leaves lines out for as long as the program still differs. */
  async shrink(difference: Difference): Promise<Difference> {
    const found = await this.differences(casesOf(simplerThan(difference.program), this.rows));
    const [shortest] = found.sort(
      (a, b) => sourceOf(a.program).length - sourceOf(b.program).length,
    );
    return shortest ? this.shrink(shortest) : difference;
  }

  /** An error fails the whole action, so the programs are halved until it belongs to one. */
  async #inOneAction(cases: readonly Case[]): Promise<Difference[]> {
    const programs = cases.map(({ program }) => program);
    let outcomes: Outcome[];
    try {
      outcomes = await runTogether(this.source, programs);
    } catch (error) {
      if (cases.length === 1)
        return [{ program: programs[0], detail: String(error).slice(0, 800) }];
      const half = Math.ceil(cases.length / 2);
      const found = [
        ...(await this.#inOneAction(cases.slice(0, half))),
        ...(await this.#inOneAction(cases.slice(half))),
      ];
      if (found.length === 0) throw error;
      return found;
    }
    return outcomes.flatMap((outcome, index) => {
      this.places.push(outcome.place);
      const detail =
        this.#wrongValue(cases[index], outcome) ?? this.#lostType(cases[index], outcome);
      return detail ? [{ program: programs[index], detail }] : [];
    });
  }

  #wrongValue({ program, expected }: Case, { results }: Outcome): string | undefined {
    const isExact = tellsNullFromUndefined(program);
    const row = this.rows
      .filter(row => !(isExact && hasMissingValue(row)))
      .find(({ id }) => !isDeepStrictEqual(asResult(results[id]), expected[id]));
    if (!row) return undefined;
    return Object.entries({ row, Spark: asResult(results[row.id]), Node: expected[row.id] })
      .map(([label, value]) => `${label}: ${inspect(value, ON_ONE_LINE)}`)
      .join('\n');
  }

  #lostType({ program, expected }: Case, { types }: Outcome): string | undefined {
    // What such a program does to a row with a missing value is not known.
    if (tellsNullFromUndefined(program)) return undefined;
    for (const [column, was] of Object.entries(KEPT_TYPES)) {
      const isUntouched = this.rows.every(row =>
        isDeepStrictEqual((expected[row.id] as Row | null)?.[column], row[column]),
      );
      const type = types.get(column);
      if (isUntouched && type && sqlType(type) !== was) {
        return `\`${column}\` is untouched, and went from ${was} to ${sqlType(type)}.`;
      }
    }
    return undefined;
  }
}

const ON_ONE_LINE = { depth: null, breakLength: Infinity, compact: true, sorted: true };

export const describeDifference = ({ program, detail }: Difference): string =>
  `${sourceOf(program)}\norders.${program.method}(f)\n${detail}`;
