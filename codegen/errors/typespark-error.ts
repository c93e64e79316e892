import type { ErrorCode } from './error-code.js';

/** A place in the user's source. Lines and columns count from 1. */
export interface SourceLocation {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** The user's function that an error is about. */
export interface ErrorSite {
  readonly source: string;
  readonly location?: SourceLocation | undefined;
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
      `${code}: ${explanation}${site ? `\n${describeSite(site)}` : ''}`,
      cause === undefined ? undefined : { cause },
    );
  }
}

/** A function that we wrote around the user's, or cut from it, is shown as that one. */
function describeSite(site: ErrorSite & { readonly origin?: ErrorSite | undefined }): string {
  if (site.origin) return describeSite(site.origin);
  const { source, location } = site;
  const text = source.replace(/\s+/g, ' ');
  const excerpt = text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT)}…` : text;
  return location ? `  at ${location.file}:${location.line}   ${excerpt}` : `  in ${excerpt}`;
}
