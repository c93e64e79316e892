import { findAll } from '../program/nodes.js';
import ts from '../program/typescript.cjs';

/**
 * Whether a class may replace this method with a bound one while the program runs: by a decorator,
 * by `this.save = this.save.bind(this)`, or by handing `this` to a function such as `autoBind`.
 */
export function mayBeBound(method: ts.Node | undefined): boolean {
  if (!method || !ts.isMethodDeclaration(method) || !ts.isClassLike(method.parent)) return false;
  const { parent: owner, name } = method;
  const isRebinding = (node: ts.Node): node is ts.Node =>
    ts.isBinaryExpression(node)
      ? node.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
        node.left.getText() === `this.${name.getText()}`
      : ts.isCallExpression(node) &&
        node.arguments[0]?.kind === ts.SyntaxKind.ThisKeyword &&
        !node.expression.getText().endsWith('.bind');
  const constructors = owner.members.filter(ts.isConstructorDeclaration);
  return (
    [method, owner].some(node => ts.getDecorators(node)?.length) ||
    constructors.some(constructor => findAll(constructor, isRebinding).length > 0)
  );
}
