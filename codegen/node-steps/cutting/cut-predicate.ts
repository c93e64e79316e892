import type { AnyNode } from 'acorn';
import type { Expression } from '../../expressions/ir/expression.js';
import { Untranslatable } from '../../expressions/ir/untranslatable.js';
import { mayThrow } from '../../expressions/primitives/failure.js';
import { evaluateTest } from '../../expressions/translate/evaluate.js';
import { toExpression } from '../../expressions/translate/shape.js';
import type { Cut } from './cut.js';
import { sharing } from './declarations.js';

/** The conditions that must all hold for a lambda to be truthy. */
export interface Conditions {
  readonly inSql: readonly Expression[];
  /** To be run only on rows that pass `inSql`, since those may be its guards. */
  readonly inNode?: Expression | undefined;
}

/** Keeps in SQL each side of an `&&` that can be tested before those in Node. */
export function cutPredicate(sides: readonly AnyNode[], cut: Cut): Conditions {
  const pieces = sides.map(node => {
    const sql = cut.attempt(() => evaluateTest(node, cut.scope));
    const inNode = sql.value instanceof Untranslatable;
    return { node, sql, inNode, givesPrimitive: true, reads: () => cut.reads.of(node) };
  });
  const joined = cut.joined(pieces);

  const inSql: Expression[] = [];
  const rest: AnyNode[] = [];
  let reason: Untranslatable | undefined;
  for (const piece of pieces) {
    const { node, sql } = piece;
    const shared = joined.get(piece);
    if (sql.value instanceof Untranslatable) {
      reason ??= sql.value;
    } else if (shared) {
      reason ??= sharing(shared, node, cut.scope);
    } else if (!reason || !mayThrow(sql.value.sql)) {
      // SQL that can fail must not run ahead of a guard that is in Node.
      inSql.push(sql.value);
      cut.keepInSql(sql);
      continue;
    }
    rest.push(node);
  }

  const [first, ...others] = rest;
  if (first && reason)
    return { inSql, inNode: toExpression(cut.sendToNode([first, ...others], reason)) };
  cut.requireDeclarations();
  return { inSql };
}
