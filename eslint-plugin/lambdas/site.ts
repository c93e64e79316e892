import type { CapturedFunction } from '../../codegen/analysis/captured.js';
import { withCallers } from '../../codegen/analysis/effects/trace.js';
import type { Access } from '../../codegen/analysis/walk.js';
import type { TextRange } from '../../codegen/errors/typespark-error.js';
import { callOf, contains, placeOf } from '../program/nodes.js';
import ts from '../program/typescript.cjs';
import type { StaticSnapshot } from '../static-snapshot/static-snapshot.js';
import type { AnalyzedLambda } from './analyzed-lambda.js';

/** Where to report something that a lambda does, itself or through the functions that it calls. */
export interface ReportSite {
  /** The code itself if it is in the linted file, or else the call there that leads to it. */
  readonly node: ts.Node;
  /** What `node` leaves unsaid, such as ` (at totals.ts:7)`, to follow a name in a message. */
  readonly where: string;
}

export function siteOf(
  { argument, file, snapshot }: AnalyzedLambda,
  fn: CapturedFunction,
  range: TextRange,
): ReportSite {
  const exact = snapshot.nodeAt(fn, range);
  if (!exact) return { node: argument, where: '' };
  if (exact.getSourceFile() === file.source) {
    const where = contains(argument, exact)
      ? ''
      : ` (reached from ${placeOf(argument, file.source)})`;
    return { node: exact, where };
  }
  const inside = snapshot.accesses.filter(({ frame }) => frame.fn === fn);
  const callers = inside.slice(0, 1).flatMap(withCallers);
  const calls = callers.flatMap(access => codeOfUse(access, snapshot) ?? []);
  const node = calls.find(call => call.getSourceFile() === file.source) ?? argument;
  return { node, where: ` (at ${placeOf(exact, file.source)})` };
}

/** The code of a use: the whole call, if it is called. */
export function codeOfUse({ frame, use }: Access, snapshot: StaticSnapshot): ts.Node | undefined {
  const node = snapshot.nodeAt(frame.fn, use.node);
  if (!node) return undefined;
  return ts.isNewExpression(node.parent) && node.parent.expression === node
    ? node.parent
    : (callOf(node) ?? node);
}

/** Code of the lambda itself, or the argument that names the lambda if it is in another file. */
export function visible(node: ts.Node | undefined, { argument, file }: AnalyzedLambda): ts.Node {
  return node?.getSourceFile() === file.source ? node : argument;
}
