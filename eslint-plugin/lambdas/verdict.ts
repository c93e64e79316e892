import type { CapturedFunction } from '../../codegen/analysis/captured.js';
import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import { inspectLambda, type Inspection } from '../../codegen/queries/inspect-lambda.js';
import type { Slot } from '../../codegen/types/data-type.js';
import { parameterTypes } from '../api-calls/lambdas.js';
import { slotOfType } from '../api-calls/slot-of-type.js';
import { isTranslated } from '../api-calls/vocabulary.js';
import { findAll } from '../program/nodes.js';
import { isVague, typeArgumentsOf } from '../program/types.js';
import ts from '../program/typescript.cjs';
import type { AnalyzedLambda } from './analyzed-lambda.js';
import { statedSqlTypes } from './stated-sql-types.js';

type Handoff = Inspection['inNode'][number];

/** A part of a lambda that the translator hands to Node. */
export interface ShippedPart extends Handoff {
  /** False if what stopped it was a value that only the running program knows. */
  readonly isCertain: boolean;
}

export interface TranslationVerdict {
  readonly inlined: ReadonlySet<CapturedFunction>;
  readonly parts: readonly ShippedPart[];
}

/** What the translator will do with a query lambda, unless it rejects it, as for a misspelt column. */
export function verdictOn(lambda: AnalyzedLambda): TranslationVerdict | undefined {
  const { role, file, snapshot } = lambda;
  if (!isTranslated(role)) return undefined;
  const rows = rowTypes(lambda).map(type => slotOfType(type, file));
  try {
    const { inlined, inNode } = inspectLambda(snapshot.fn, role, rows, statedSqlTypes(lambda));
    const parts = inNode.map(part => ({ ...part, isCertain: !meetsUnknown(part, rows, lambda) }));
    return { inlined, parts };
  } catch (error) {
    if (error instanceof TypesparkError) return undefined;
    throw error;
  }
}

function rowTypes(lambda: AnalyzedLambda): readonly ts.Type[] {
  const { checker } = lambda.file;
  const parameters = parameterTypes(lambda, checker);
  if (lambda.role === 'window') return parameters.slice(0, 1);
  if (lambda.role !== 'group') return parameters;
  return parameters.flatMap(group => {
    // The key of a subtotal has nulls that its type argument does not.
    const key = group.getProperty('key');
    const row = typeArgumentsOf(group, checker).slice(-1);
    return key ? [checker.getTypeOfSymbol(key), ...row] : row;
  });
}

/** Whether the translator gave up on something that types could not describe to it. */
function meetsUnknown(
  { cause, range: shipped }: Handoff,
  rows: readonly Slot[],
  lambda: AnalyzedLambda,
): boolean {
  const { snapshot, file } = lambda;
  const { fn, range } = cause;
  const node = snapshot.nodeAt(fn, range);
  if (node && (!ts.isExpression(node) || ts.isFunctionLike(node))) return false;

  const usesUnknown = snapshot.unknownsIn(fn, range).length > 0;
  if (usesUnknown || !node) return usesUnknown;

  // An `any` in a helper is no obstacle if the rows that reach it have types.
  if (!JSON.stringify(rows).includes('"opaque"')) return false;
  if (fn !== snapshot.fn && rows.some(({ type }) => type.kind === 'opaque')) return true;
  const call = fn === snapshot.fn ? undefined : snapshot.nodeAt(snapshot.fn, shipped);
  const names = [node, call ?? node].flatMap(code => findAll(code, ts.isIdentifier));
  return names.some(name => isVague(file.checker.getTypeAtLocation(name), file.checker));
}
