import { isQueryText } from '../../codegen/queries/user-sql/fill-template.js';
import { codeOf } from '../../codegen/sql/code-of.js';
import { piecesOf, unwrapped } from '../program/nodes.js';
import { constInitializer, symbolAt } from '../program/symbols.js';
import ts from '../program/typescript.cjs';
import type { LibraryCall } from './library-calls.js';

/** Spark counts these as commands, but they are run for their rows. */
const GIVES_ROWS = /^(show|desc|describe|explain|list)$/i;

/** What stands for text that only the running program knows. */
const HOLE = '?';

/** What the SQL of a `spark.sql` call is, or nothing for any other call. */
export function sqlKindOf(
  { node, name, args }: LibraryCall,
  checker: ts.TypeChecker,
): 'query' | 'command' | 'unknown' | undefined {
  if (name.text !== 'sql') return undefined;
  const text = textOf(ts.isTaggedTemplateExpression(node) ? node.template : args[0], checker);
  if (isQueryText(text)) return 'query';
  const verb = /^\s*([a-z]+)\b/i.exec(codeOf(`${text}\n`) ?? text)?.[1];
  if (verb === undefined) return 'unknown';
  return GIVES_ROWS.test(verb) ? 'query' : 'command';
}

function textOf(expression: ts.Expression | undefined, checker: ts.TypeChecker): string {
  const node = expression && unwrapped(expression);
  if (!node) return HOLE;
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isTemplateExpression(node)) return piecesOf(node).join(HOLE);
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken)
    return textOf(node.left, checker) + textOf(node.right, checker);
  const value = ts.isIdentifier(node) ? constInitializer(symbolAt(node, checker)) : undefined;
  // Only what comes earlier is followed, since unfinished code may read `const a = a`.
  const isEarlier = value?.getSourceFile() === node.getSourceFile() && value.end <= node.pos;
  return isEarlier ? textOf(value, checker) : HOLE;
}
