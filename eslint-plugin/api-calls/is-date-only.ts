import { unwrapped } from '../program/nodes.js';
import { isTypespark } from '../program/provenance.js';
import { constInitializer, symbolAt } from '../program/symbols.js';
import { alternativesOf } from '../program/types.js';
import ts from '../program/typescript.cjs';
import { sparkTypeOf } from './spark-type.js';

/** The functions of `dates` that keep a DATE a DATE, unless a zone follows their two arguments. */
const KEEP_DATE = ['addDays', 'addMonths', 'startOf'];

/** Whether this is the value of a DATE column, or a day that was worked out from one. */
export function isDateOnly(expression: ts.Expression, checker: ts.TypeChecker): boolean {
  const seen = new Set<ts.Node>();
  for (let node: ts.Expression | undefined = expression; node && !seen.has(node);) {
    const types = alternativesOf(checker.getTypeAtLocation(node), checker);
    if (types.some(type => sparkTypeOf(type, checker) === 'date')) return true;
    seen.add(node);
    node = originOf(node, checker);
  }
  return false;
}

/** The value that an expression names, copies or moves by whole days. */
function originOf(node: ts.Expression, checker: ts.TypeChecker): ts.Expression | undefined {
  if (unwrapped(node) !== node) return unwrapped(node);
  if (ts.isIdentifier(node)) return constInitializer(symbolAt(node, checker));
  if (ts.isNewExpression(node))
    return node.expression.getText() === 'Date' && node.arguments?.length === 1
      ? node.arguments[0]
      : undefined;
  if (!ts.isCallExpression(node) || node.arguments.length !== 2) return undefined;
  const callee = checker.getResolvedSignature(node)?.declaration;
  const name = callee && isTypespark(callee) ? ts.getNameOfDeclaration(callee)?.getText() : '';
  return KEEP_DATE.includes(name ?? '') ? node.arguments[0] : undefined;
}
