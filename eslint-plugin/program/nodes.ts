import ts from './typescript.cjs';

type Wrapper =
  | ts.ParenthesizedExpression
  | ts.AssertionExpression
  | ts.SatisfiesExpression
  | ts.NonNullExpression;

function isWrapper(node: ts.Node): node is Wrapper {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node)
  );
}

/** An expression without the parentheses and type assertions around it. */
export function unwrapped(node: ts.Expression): ts.Expression {
  return isWrapper(node) ? unwrapped(node.expression) : node;
}

/** An expression with the parentheses and type assertions around it. */
export function wrapped(node: ts.Node): ts.Node {
  return isWrapper(node.parent) ? wrapped(node.parent) : node;
}

/** This node and those under it that pass a test, in source order. */
export function findAll<T extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is T): T[] {
  const found: T[] = [];
  const visit = (node: ts.Node): void => {
    if (test(node)) found.push(node);
    ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return ts.findAncestor(inner, node => node === outer) !== undefined;
}

/** The smallest node under `root` that covers these positions of its file. */
export function nodeCovering(root: ts.Node, start: number, end: number): ts.Node {
  const child = ts.forEachChild(root, node =>
    node.end >= end && node.getStart() <= start ? node : undefined,
  );
  return child ? nodeCovering(child, start, end) : root;
}

/** The call or tagged template of which this expression is the function. */
export function callOf(
  callee: ts.Node,
): ts.CallExpression | ts.TaggedTemplateExpression | undefined {
  const node = wrapped(callee);
  const { parent } = node;
  if (ts.isCallExpression(parent) && parent.expression === node) return parent;
  return ts.isTaggedTemplateExpression(parent) && parent.tag === node ? parent : undefined;
}

/** The access that reads a property of this expression by name. */
export function accessOn(object: ts.Node): ts.PropertyAccessExpression | undefined {
  const node = wrapped(object);
  const { parent } = node;
  return ts.isPropertyAccessExpression(parent) && parent.expression === node ? parent : undefined;
}

const LONGEST_EXCERPT = 40;

/** Some code on one line, short enough for a message. */
export function shortText(node: ts.Node): string {
  const text = node.getText().replace(/\s+/g, ' ');
  return text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT)}…` : text;
}

/** Where a node stands, for a message shown in `from`: `line 7`, or `helpers.ts:7`. */
export function placeOf(node: ts.Node, from: ts.SourceFile): string {
  const file = node.getSourceFile();
  const line = file.getLineAndCharacterOfPosition(node.getStart()).line + 1;
  return file === from ? `line ${line}` : `${file.fileName.replace(/.*\//, '')}:${line}`;
}

export function hasAsyncModifier(fn: ts.Declaration): boolean {
  return (ts.getCombinedModifierFlags(fn) & ts.ModifierFlags.Async) !== 0;
}

/** What a function returns, if returning it is all that the function does. */
export function onlyResultOf(fn: ts.Node): ts.Expression | undefined {
  const { body } = fn as Partial<ts.FunctionLikeDeclaration>;
  if (!body || !ts.isBlock(body)) return body && unwrapped(body);
  const [first] = body.statements;
  return first && ts.isReturnStatement(first) && first.expression
    ? unwrapped(first.expression)
    : undefined;
}

/** The text of a template, around its values. */
export function piecesOf(template: ts.TemplateLiteral): string[] {
  if (!ts.isTemplateExpression(template)) return [template.text];
  return [template.head, ...template.templateSpans.map(span => span.literal)].map(
    ({ text }) => text,
  );
}
