import { TypesparkError, type ErrorSite } from '../../errors/typespark-error.js';
import type { SqlDescription, SqlProbe } from '../../expressions/translate/scope.js';
import { types } from '../../types/data-type.js';
import type { Host } from '../plan/host.js';

const UNKNOWN: SqlDescription = { type: types.null, isDeterministic: true };

/** What Spark has said of each `expr` in one step. Until it is asked, an `expr` passes for a null. */
export class DescribedSql {
  readonly #known = new Map<string, SqlDescription | string>();
  readonly #wanted = new Map<string, SqlProbe>();

  readonly describe = (probe: SqlProbe, site: ErrorSite): SqlDescription => {
    const key = JSON.stringify(probe);
    const answer = this.#known.get(key);
    if (answer === undefined) this.#wanted.set(key, probe);
    if (typeof answer !== 'string') return answer ?? UNKNOWN;
    // The fault may lie with an `expr` inside this one, whose type is not known yet.
    if (this.#wanted.size > 0) return UNKNOWN;
    throw new TypesparkError('INVALID_QUERY', `Spark refuses this \`expr\`: ${answer}`, { site });
  };

  /** Asks about those that were met since the last time. Says whether there were any. */
  async ask(host: Host): Promise<boolean> {
    if (this.#wanted.size === 0) return false;
    const answers = await host.describeSql([...this.#wanted.values()]);
    [...this.#wanted.keys()].forEach((key, index) =>
      this.#known.set(key, answers[index] ?? UNKNOWN),
    );
    this.#wanted.clear();
    return true;
  }
}
