import { inspect, isDeepStrictEqual } from 'node:util';
import type { Query } from 'typespark';
import { expectOnlySql } from '../../../support/only-sql.js';
import { captured } from './grammar.js';
import { isApproximate, simplerThan, sourceOf, type Term } from './terms.js';

type Row = Record<string, unknown> & { id: number };

/** How far a transcendental function may be from Node's, relative to its value: 4 ulps. */
const TOLERANCE = 4 * Number.EPSILON;

const TERMS_PER_STATEMENT = 60;

function lambdaOf(terms: readonly Term[]): (row: Row) => Row {
  const columns = terms.map((term, index) => `v${index}: ${sourceOf(term)}`);
  const body = `const x = r.other, k = r.small, w = r.word; return { id: r.id, ${columns.join(', ')} };`;
  return new Function(...Object.keys(captured), `return r => { ${body} }`)(
    ...Object.values(captured),
  );
}

/** Neither `undefined` nor half a surrogate pair can leave a lambda. */
function asReturned(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(asReturned);
  return typeof value === 'string' ? value.toWellFormed() : (value ?? null);
}

function agree(term: Term, onSpark: unknown, inNode: unknown): boolean {
  if (isDeepStrictEqual(onSpark, inNode)) return true;
  if (!isApproximate(term) || typeof onSpark !== 'number' || typeof inNode !== 'number')
    return false;
  return inNode !== 0 && Number.isFinite(inNode) && Math.abs(onSpark / inNode - 1) <= TOLERANCE;
}

interface Difference {
  readonly term: Term;
  readonly detail: string;
}

/** Runs terms on the same rows in Node and on Spark. */
export class Comparison {
  constructor(private readonly rows: readonly Row[]) {}

  /** A line for each term that differs, shrunk to the simplest term that still does. */
  async run(sources: readonly Query<Row>[], terms: readonly Term[]): Promise<string[]> {
    const lines = new Set<string>();
    for (let start = 0; start < terms.length; start += TERMS_PER_STATEMENT) {
      const source = sources[(start / TERMS_PER_STATEMENT) % sources.length];
      const found = await this.differences(source, terms.slice(start, start + TERMS_PER_STATEMENT));
      for (const difference of found.slice(0, 3)) {
        const { term, detail } = await this.shrink(source, difference);
        lines.add(`${sourceOf(term)}\n    ${detail}`);
      }
    }
    return [...lines];
  }

  private async shrink(source: Query<Row>, difference: Difference): Promise<Difference> {
    const candidates = simplerThan(difference.term).sort(
      (a, b) => sourceOf(a).length - sourceOf(b).length,
    );
    const [simpler] = await this.differences(source, candidates.slice(0, TERMS_PER_STATEMENT));
    return simpler ? this.shrink(source, simpler) : difference;
  }

  private async differences(source: Query<Row>, terms: readonly Term[]): Promise<Difference[]> {
    if (terms.length === 0) return [];
    const lambda = lambdaOf(terms);
    let results: Row[];
    try {
      const query = source.select(lambda);
      await expectOnlySql(query);
      results = await query.toArray();
    } catch (error) {
      if (terms.length === 1) return [{ term: terms[0], detail: String(error).slice(0, 600) }];
      const half = Math.ceil(terms.length / 2);
      const first = await this.differences(source, terms.slice(0, half));
      if (first.length > 0) return first;
      const second = await this.differences(source, terms.slice(half));
      if (second.length === 0) throw error;
      return second;
    }

    const byId = new Map(results.map(result => [result.id, result]));
    const expected = this.rows.map(lambda);
    return terms.flatMap((term, index) => {
      const outcomes = this.rows.map((row, position) => ({
        row,
        onSpark: byId.get(row.id)?.[`v${index}`],
        inNode: asReturned(expected[position][`v${index}`]),
      }));
      const wrong = outcomes.find(({ onSpark, inNode }) => !agree(term, onSpark, inNode));
      return wrong ? [{ term, detail: describe(term, wrong) }] : [];
    });
  }
}

function describe(
  term: Term,
  { row, ...values }: { row: Row; onSpark: unknown; inNode: unknown },
): string {
  const source = sourceOf(term)
    .replace(/\bx\b/, 'r.other')
    .replace(/\bk\b/, 'r.small')
    .replace(/\bw\b/, 'r.word');
  const read = Object.entries(row).filter(([name]) => new RegExp(`r\\.${name}\\b`).test(source));
  return inspect({ ...values, r: Object.fromEntries(read) }, { depth: 4, breakLength: Infinity });
}
