import { memoize } from '../../codegen/support/memoize.js';
import ts from '../program/typescript.cjs';

type Range = readonly [start: number, end: number];

const RUNTIME_MODIFIERS = new Set([ts.SyntaxKind.AsyncKeyword, ts.SyntaxKind.StaticKeyword]);

/**
 * A function or class as `toString` would give it, with spaces where its types were. An offset in
 * the result, added to `node.getStart()`, is a position in the file.
 */
export const stripTypes = memoize((node: ts.FunctionLikeDeclaration | ts.ClassLikeDeclaration) => {
  const offset = node.getStart();
  const characters = node.getText().split('');
  const keyword = node.modifiers?.find(({ kind }) => kind === ts.SyntaxKind.StaticKeyword);
  for (const [start, end] of [...rangesUnder(node), ...(keyword ? [rangeOf(keyword)] : [])]) {
    characters.fill(' ', start - offset, end - offset);
  }
  return characters.join('');
});

const rangeOf = (node: ts.Node): Range => [node.getStart(), node.end];

function rangesUnder(node: ts.Node, ranges: Range[] = []): Range[] {
  if (isOnlyForTypes(node)) {
    ranges.push(rangeOf(node));
  } else {
    ranges.push(...ownRanges(node));
    ts.forEachChild(node, child => void rangesUnder(child, ranges));
  }
  return ranges;
}

function isOnlyForTypes(node: ts.Node): boolean {
  // `in` is a modifier of type parameters as well as an operator.
  if (ts.isModifierLike(node) && !ts.isBinaryExpression(node.parent))
    return !RUNTIME_MODIFIERS.has(node.kind);
  if (ts.isHeritageClause(node)) return node.token === ts.SyntaxKind.ImplementsKeyword;
  if (ts.isFunctionLike(node)) return !('body' in node && node.body);
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}

/** The parts that TypeScript adds to several kinds of node, each of which has only some. */
interface Annotated extends ts.Node {
  readonly type?: ts.Node;
  readonly typeParameters?: ts.NodeArray<ts.Node>;
  readonly typeArguments?: ts.NodeArray<ts.Node>;
  readonly questionToken?: ts.Node;
  readonly exclamationToken?: ts.Node;
}

function ownRanges(node: Annotated): Range[] {
  if (ts.isTypeAssertionExpression(node)) return [[node.getStart(), node.expression.pos]];
  if (ts.isAsExpression(node) || ts.isSatisfiesExpression(node) || ts.isNonNullExpression(node)) {
    return [[node.expression.end, node.end]];
  }
  if (ts.isParameter(node) && node.name.getText() === 'this') {
    const { parameters } = node.parent;
    return [[node.getStart(), parameters[1]?.pos ?? parameters.end]];
  }
  if (ts.isConditionalExpression(node)) return [];

  const ranges: Range[] = [];
  // A node's `pos` is the end of the token before it, here the `:` or the `<`.
  if (node.type) ranges.push([node.type.pos - 1, node.type.end]);
  const list = node.typeParameters ?? node.typeArguments;
  if (list) ranges.push([list.pos - 1, node.getSourceFile().text.indexOf('>', list.end) + 1]);
  const mark = node.questionToken ?? node.exclamationToken;
  if (mark) ranges.push(rangeOf(mark));
  return ranges;
}
