import { libraryCalls } from '../api-calls/library-calls.js';
import { QUERY_TYPES } from '../api-calls/vocabulary.js';
import { accessOn, contains, findAll, placeOf, shortText, unwrapped } from '../program/nodes.js';
import { statementsAfter } from '../program/statements-after.js';
import { constInitializer, symbolAt } from '../program/symbols.js';
import type { TypedFile } from '../program/typed-file.js';
import { isLibraryType } from '../program/types.js';
import ts from '../program/typescript.cjs';
import { createRule } from './create-rule.js';

/** What holds on to a lambda, and so needs the broadcast when it runs. */
const LAZY = [...QUERY_TYPES, 'ForEach', 'Merge', 'DeferredWrite'];
const HARMLESS = ['destroy', 'unpersist'];

export const DFSP013 = createRule({
  name: 'DFSP013',
  level: 'error',
  description: 'Disallow using a broadcast after `destroy()`',
  messages: {
    direct:
      '`{{broadcast}}` was destroyed at {{place}}, so this use of it will fail. Call `destroy()` ' +
      'after the last action that needs it.',
    indirect:
      '`{{name}}` needs `{{broadcast}}`, which was destroyed at {{place}}, so it will fail when it ' +
      'runs. Call `destroy()` after the last action that needs it.',
  },
  *check(file) {
    for (const { name, node: destroy, receiver } of libraryCalls(file)) {
      const broadcast = name.text === 'destroy' ? pathOf(receiver, file.checker) : undefined;
      if (!broadcast) continue;
      const data = { broadcast: shortText(receiver), place: placeOf(destroy, file.source) };
      for (const statement of statementsAfter(destroy)) {
        if (replaces(statement, broadcast, file.checker)) break;
        if (ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement)) continue;
        for (const node of usesIn(statement, broadcast, file)) {
          const isDirect = isSame(pathOf(node, file.checker), broadcast);
          yield isDirect
            ? { node, messageId: 'direct', data }
            : { node, messageId: 'indirect', data: { ...data, name: shortText(node) } };
        }
      }
    }
  },
});

/** A variable or `this`, then the properties read from it. */
type Path = readonly (ts.Symbol | string)[];

function pathOf(expression: ts.Expression, checker: ts.TypeChecker): Path | undefined {
  const node = unwrapped(expression);
  if (node.kind === ts.SyntaxKind.ThisKeyword) return ['this'];
  if (ts.isPropertyAccessExpression(node)) {
    const object = pathOf(node.expression, checker);
    return object && [...object, node.name.text];
  }
  const symbol = ts.isIdentifier(node) ? symbolAt(node, checker) : undefined;
  const original = constInitializer(symbol);
  // Only a `const` of a `const` is sure to stay the same broadcast.
  const isAlias =
    original && ts.isIdentifier(original) && constInitializer(symbolAt(original, checker));
  return isAlias && original.end < node.getStart() ? pathOf(original, checker) : symbol && [symbol];
}

const startsWith = (path: Path, start: Path): boolean =>
  start.every((step, index) => path[index] === step);

const isSame = (a: Path | undefined, b: Path): boolean =>
  a?.length === b.length && startsWith(a, b);

function replaces(statement: ts.Node, broadcast: Path, checker: ts.TypeChecker): boolean {
  return findAll(statement, ts.isBinaryExpression).some(({ left, operatorToken }) => {
    const target = operatorToken.kind === ts.SyntaxKind.EqualsToken && pathOf(left, checker);
    return target && startsWith(broadcast, target);
  });
}

/** The uses of a broadcast, and of the queries and functions that hold on to it. */
function usesIn(root: ts.Node, broadcast: Path, file: TypedFile): ts.Expression[] {
  const needsIt = (node: ts.Expression, seen: Set<ts.Node>): boolean => {
    if (HARMLESS.includes(accessOn(node)?.name.text ?? '')) return false;
    if (isSame(pathOf(node, file.checker), broadcast)) return true;
    const definition = ts.isIdentifier(node) ? lazyDefinitionOf(node, file) : undefined;
    if (!definition || seen.has(definition)) return false;
    seen.add(definition);
    return namesHeldBy(definition, file).some(inner => needsIt(inner, seen));
  };
  return findAll(root, isValueName).filter(node => needsIt(node, new Set()));
}

/** A checkpoint has its rows, and holds nothing of the query that made them. */
function namesHeldBy(definition: ts.Node, file: TypedFile): ts.Expression[] {
  const around = (node: ts.Node): ts.Node | undefined => ts.findAncestor(node, ts.isFunctionLike);
  const taken = libraryCalls(file).filter(
    ({ name, node }) => name.text === 'checkpoint' && around(node) === around(definition.parent),
  );
  return findAll(definition, isValueName).filter(
    name => !taken.some(({ node }) => contains(definition, node) && contains(node, name)),
  );
}

function isValueName(node: ts.Node): node is ts.Identifier | ts.PropertyAccessExpression {
  if (!ts.isIdentifier(node)) return ts.isPropertyAccessExpression(node);
  const parent: ts.NamedDeclaration = node.parent as ts.NamedDeclaration;
  if (ts.findAncestor(parent, ts.isTypeQueryNode)) return false;
  return parent.name !== node || ts.isShorthandPropertyAssignment(parent);
}

function lazyDefinitionOf(name: ts.Identifier, file: TypedFile): ts.Node | undefined {
  const symbol = symbolAt(name, file.checker);
  const declaration = symbol?.valueDeclaration;
  if (declaration?.getSourceFile() !== file.source) return undefined;
  if (ts.isFunctionDeclaration(declaration)) return declaration;
  const value = constInitializer(symbol);
  if (!value || ts.isFunctionLike(unwrapped(value))) return value;
  const type = file.checker.getTypeAtLocation(name);
  return LAZY.some(lazy => isLibraryType(type, lazy, file)) ? value : undefined;
}
