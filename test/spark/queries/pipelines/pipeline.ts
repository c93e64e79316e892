import { expect } from 'chai';
import type { Query } from 'typespark';
import { printed } from '../../../support/printed.js';
import * as arrays from './arrays.js';
import type { Rows } from './arrays.js';
import { lambda, type Term, type Writer } from './lambdas.js';
import type { Type } from './tables.js';

/** A query, the rows that it should give, and the source code that makes it. */
export interface Pipeline {
  query: Query<unknown>;
  expected: Rows;
  type: Type;
  /** A statement for each step so far. The last declares this query. */
  source: Statement[];
}

interface Statement {
  method: string;
  input?: Statement;
  args: unknown[];
}

/** `others` are the pipelines that a step may combine this one with. */
export type Step = (
  input: Pipeline,
  write: Writer,
  others: Pipeline[],
) => Pipeline | Promise<Pipeline>;

export const rowOf = ({ type }: Pipeline, code = 'r'): Term => ({ code, type });
const isPipeline = (value: unknown): value is Pipeline => Object.hasOwn(Object(value), 'expected');

export function call(
  input: Pipeline,
  method: string,
  args: unknown[],
  expected: Rows,
  type = input.type,
): Pipeline {
  const query = input.query[method](...args.map(arg => (isPipeline(arg) ? arg.query : arg)));
  return { query, expected, type, source: sourceAfter(input, method, args) };
}

export function sourceAfter(input: Pipeline, method: string, args: unknown[]): Statement[] {
  const earlier = new Set([input, ...args.filter(isPipeline)].flatMap(({ source }) => source));
  const shown = args.map(arg => (isPipeline(arg) ? arg.source.at(-1) : arg));
  return [...earlier, { method, input: input.source.at(-1), args: shown }];
}

/** Runs an action. If it fails, the report has the program that led to it. */
export async function running<T>(pipeline: Pipeline, action: () => Promise<T>): Promise<T> {
  let result!: T;
  try {
    await printed(async () => void (result = await action()));
  } catch (error) {
    expect.fail(`${String(error)}\n${programOf(pipeline)}`);
  }
  return result;
}

/** The pipeline as a program, for the report of a failure. */
export function programOf({ source }: Pipeline): string {
  const show = (value: unknown): string => {
    if (source.includes(value as Statement)) return `q${source.indexOf(value as Statement)}`;
    if (value?.constructor === Object) {
      const entries = Object.entries(value).map(([name, item]) => `${name}: ${show(item)}`);
      return `{ ${entries.join(', ')} }`;
    }
    return typeof value === 'function' ? String(value) : JSON.stringify(value);
  };
  return source
    .map(({ method, input, args }, index) => {
      const receiver = input ? show(input) : 'spark';
      return `const q${index} = ${receiver}.${method}(${args.map(show).join(', ')});`;
    })
    .join('\n');
}

export function select(input: Pipeline, { code, type }: Term): Pipeline {
  const f = lambda('r', code);
  return call(
    input,
    'select',
    [f],
    arrays.mapped(input.expected, row => f(row)),
    type,
  );
}

export function where(input: Pipeline, condition: string): Pipeline {
  const f = lambda('r', condition);
  return call(
    input,
    'where',
    [f],
    arrays.filtered(input.expected, row => f(row)),
  );
}

export function sort(input: Pipeline, method: string, key: string): Pipeline {
  const f = lambda('r', key);
  return call(input, method, [f], arrays.sorted(input.expected, method, f));
}

export const isOrdered = ({ expected }: Pipeline): boolean => expected.order.length > 0;

/** For the steps whose result would otherwise be Spark's choice. */
export function inOneOrder(input: Pipeline): Pipeline {
  if (!isOrdered(input)) return sort(input, 'orderBy', 'r');
  return arrays.hasOneOrder(input.expected) ? input : sort(input, 'thenBy', 'r');
}

export const distinct = (input: Pipeline): Pipeline =>
  call(
    input,
    'distinct',
    [],
    arrays.firstOfEach(input.expected, row => row),
  );

export const unchanged = (input: Pipeline, method: string, ...args: unknown[]): Pipeline =>
  call(input, method, args, input.expected);
