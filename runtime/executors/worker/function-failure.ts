import { inspect } from 'node:util';
import { isNativeError } from 'node:util/types';
import { TypesparkError, type ErrorSite } from '../../../codegen/errors/typespark-error.js';
import type { Task } from './task.js';

const LONGEST_REASON = 2000;
const MOST_PLACES = 8;

/** Reports what the user's code threw, with the lines of their files that it passed through. */
export function functionFailure(
  thrown: unknown,
  site: ErrorSite | undefined,
  { places }: Task,
  bundleUrl: string,
): TypesparkError {
  if (thrown instanceof TypesparkError) return thrown;
  const isError = isNativeError(thrown) || thrown instanceof Error;
  const reason = isError ? `${thrown.name}: ${thrown.message}` : inspect(thrown);
  const frames = (isError ? (thrown.stack ?? '') : '').split(`${bundleUrl}:`).slice(1);
  const trail = new Set(frames.flatMap(frame => places[Number.parseInt(frame)] ?? []));
  // The site is shown anyway, at the end.
  if (site?.location) trail.delete(`${site.location.file}:${site.location.line}`);
  const lines = [...trail].slice(0, MOST_PLACES).map(place => `\n  at ${place}`);
  return new TypesparkError(
    'FUNCTION_FAILED',
    `A function threw on an executor: ${reason.slice(0, LONGEST_REASON)}${lines.join('')}`,
    { site },
  );
}

/** The arguments of Python's `Failure`. */
export function failureMessage({ code, message }: TypesparkError): Uint8Array {
  // Its text travels between tags, which the user's own text must not be able to close.
  const text = message.slice(`${code}: `.length).replaceAll('[/typespark]', '[/ typespark]');
  return Buffer.from(JSON.stringify({ code, message: text.toWellFormed() }));
}
