import type { ErrorCode } from './error-code.js';
import { quote, userSite } from './quote.js';

/** A place in the user's source. Lines and columns count from 1. */
export interface SourceLocation {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** Offsets in a function's source. */
export interface TextRange {
  readonly start: number;
  readonly end: number;
}

/** The user's function that an error is about. */
export interface ErrorSite {
  readonly source: string;
  readonly location?: SourceLocation | undefined;
  /** What the user wrote for it, or for one node of its syntax, where a source map has that. */
  readonly original?: ((range?: TextRange) => string | undefined) | undefined;
  /** For a function that we wrote: the user's. */
  readonly origin?: ErrorSite | undefined;
}

const LONGEST_EXCERPT = 160;

/**
 * Every error that typespark raises. Match on `code`; the message is for people.
 *
 * @example
 * try {
 *   await spark.read.table('orders').count();
 * } catch (error) {
 *   if (error instanceof TypesparkError) console.error(error.code);
 * }
 */
export class TypesparkError extends Error {
  override readonly name = 'TypesparkError';

  constructor(
    readonly code: ErrorCode,
    explanation: string,
    details: { readonly site?: ErrorSite | undefined; readonly cause?: unknown } = {},
  ) {
    const { site, cause } = details;
    super(
      `${code}: ${explanation}${site ? `\n${describeSite(userSite(site))}` : ''}`,
      cause === undefined ? undefined : { cause },
    );
  }
}

function describeSite(site: ErrorSite): string {
  const { location } = site;
  const text = quote(site).replace(/\s+/g, ' ');
  const excerpt = text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT)}…` : text;
  return location ? `  at ${location.file}:${location.line}   ${excerpt}` : `  in ${excerpt}`;
}
