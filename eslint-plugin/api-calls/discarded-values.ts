import { accessOn, findAll, onlyResultOf, unwrapped } from '../program/nodes.js';
import { symbolAt } from '../program/symbols.js';
import type { TypedFile } from '../program/typed-file.js';
import { isLibraryType } from '../program/types.js';
import ts from '../program/typescript.cjs';
import { libraryCalls, type LibraryCall } from './library-calls.js';
import { sqlKindOf } from './sql-commands.js';

/** The methods of a `forEach` or a merge that run it, or lead to something that may be run. */
const LEADS_TO_RUN = ['do', 'defer', 'update', 'delete', 'insert'];

/** The expressions of a file whose values nothing uses. */
export function discardedValues(file: TypedFile): ts.Expression[] {
  const holders = findAll(
    file.source,
    node => ts.isExpressionStatement(node) || ts.isArrowFunction(node),
  );
  return [
    ...holders.flatMap(node =>
      ts.isArrowFunction(node) ? ignoredResultOf(node, file) : outcomesOf(node.expression),
    ),
    ...libraryCalls(file).flatMap(call => unusedWork(call, file)),
  ];
}

function outcomesOf(expression: ts.Expression): ts.Expression[] {
  const node = unwrapped(expression);
  if (ts.isVoidExpression(node)) return outcomesOf(node.expression);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(outcomesOf);
  if (!ts.isBinaryExpression(node)) return [node];
  const operator = node.operatorToken.getText();
  if (operator === ',') return [node.left, node.right].flatMap(outcomesOf);
  return ['&&', '||', '??'].includes(operator) ? outcomesOf(node.right) : [];
}

/** The result of a callback whose caller has no use for a result, as in `list.forEach(q => …)`. */
function ignoredResultOf(callback: ts.ArrowFunction, file: TypedFile): ts.Expression[] {
  const result = onlyResultOf(callback);
  if (!result || !(ts.isCallExpression(result) || ts.isAwaitExpression(result))) return [];
  const [expected] = file.checker.getContextualType(callback)?.getCallSignatures() ?? [];
  const isIgnored =
    expected?.getReturnType() === file.checker.getVoidType() ||
    libraryCalls(file).some(
      ({ name, args }) => name.text === 'forEachCase' && args.includes(callback),
    );
  return isIgnored ? [result] : [];
}

/**
 * A `forEach`, merge or SQL command in a variable that is never used. If one of the first two was
 * awaited, the variable was taken for its result, and only running it counts as a use. An unused
 * query is more likely unfinished than wrong.
 */
function unusedWork(call: LibraryCall, file: TypedFile): ts.Expression[] {
  const { source, checker } = file;
  const { node } = call;
  const value = ts.isAwaitExpression(node.parent) ? node.parent : node;
  const { parent } = value;
  if (!ts.isVariableDeclaration(parent)) return [];
  const isCommand = sqlKindOf(call, checker) === 'command';
  const type = checker.getTypeAtLocation(node);
  if (!isCommand && !['ForEach', 'Merge'].some(name => isLibraryType(type, name, file))) return [];
  const variable = checker.getSymbolAtLocation(parent.name);
  if (!variable || ts.getCombinedModifierFlags(parent) & ts.ModifierFlags.Export) return [];
  const uses = findAll(source, ts.isIdentifier).filter(
    use => use !== parent.name && use.text === variable.name && symbolAt(use, checker) === variable,
  );
  const mayRun = uses.some(
    use => isCommand || value === node || LEADS_TO_RUN.includes(accessOn(use)?.name.text ?? ''),
  );
  return mayRun ? [] : [value];
}
