import { memoize } from '../../codegen/support/memoize.js';
import { callOf, findAll } from '../program/nodes.js';
import { isTypespark } from '../program/provenance.js';
import type { TypedFile } from '../program/typed-file.js';
import ts from '../program/typescript.cjs';
import { LAMBDA_ROLES, OTHER_METHODS, OWNERS } from './vocabulary.js';

/** A call of one of this library's methods. */
export interface LibraryCall {
  readonly node: ts.CallExpression | ts.TaggedTemplateExpression;
  readonly name: ts.Identifier | ts.StringLiteral;
  readonly receiver: ts.Expression;
  readonly args: readonly ts.Expression[];
  /** The class or interface that declares the method. */
  readonly owner: string;
}

const NAMES = new Set([...Object.keys(LAMBDA_ROLES), ...OTHER_METHODS]);

/** The calls in a file that rules look at. Names are tested first, since types are slow. */
export const libraryCalls = memoize(({ source, checker }: TypedFile): LibraryCall[] =>
  findAll(source, isCandidate).flatMap(name => {
    const access = name.parent as ts.AccessExpression;
    const node = callOf(access);
    const declarations = node && checker.getSymbolAtLocation(name)?.declarations;
    const [declaration] = declarations ?? [];
    if (!node || !declaration || !declarations?.every(isTypespark)) return [];
    const args = ts.isCallExpression(node) ? node.arguments : [];
    const owner = ts.getNameOfDeclaration(declaration.parent as ts.Declaration)?.getText() ?? '';
    return OWNERS.includes(owner) ? [{ node, name, receiver: access.expression, args, owner }] : [];
  }),
);

function isCandidate(node: ts.Node): node is LibraryCall['name'] {
  const { parent } = node;
  if (ts.isStringLiteral(node)) return NAMES.has(node.text) && ts.isElementAccessExpression(parent);
  if (!ts.isIdentifier(node) || !NAMES.has(node.text)) return false;
  return ts.isPropertyAccessExpression(parent) && parent.name === node;
}
