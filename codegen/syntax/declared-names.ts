import type { AnyNode, Pattern } from 'acorn';
import { childrenOf } from './children.js';

/** The variables that a parameter or a declaration's left side binds. */
export function namesInPattern(pattern: Pattern | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ObjectPattern':
      return pattern.properties.flatMap(property =>
        namesInPattern(property.type === 'Property' ? property.value : property),
      );
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesInPattern);
    case 'AssignmentPattern':
      return namesInPattern(pattern.left);
    case 'RestElement':
      return namesInPattern(pattern.argument);
    default:
      return [];
  }
}

/** The variables whose scope is this node. `this` counts as one. */
export function namesDeclaredBy(node: AnyNode): string[] {
  switch (node.type) {
    case 'ArrowFunctionExpression':
      return [...node.params.flatMap(namesInPattern), ...hoistedNames(node.body)];
    case 'FunctionDeclaration':
    case 'FunctionExpression':
      return [
        ...(node.id ? [node.id.name] : []),
        ...['this', 'arguments'],
        ...node.params.flatMap(namesInPattern),
        ...hoistedNames(node.body),
      ];
    case 'ClassDeclaration':
    case 'ClassExpression':
      return node.id ? [node.id.name] : [];
    case 'PropertyDefinition':
      return ['this'];
    case 'StaticBlock':
      return ['this', ...node.body.flatMap(declarationNames), ...node.body.flatMap(hoistedNames)];
    case 'BlockStatement':
      return node.body.flatMap(declarationNames);
    case 'SwitchStatement':
      return node.cases.flatMap(({ consequent }) => consequent.flatMap(declarationNames));
    case 'ForStatement':
      return node.init ? declarationNames(node.init) : [];
    case 'ForInStatement':
    case 'ForOfStatement':
      return declarationNames(node.left);
    case 'CatchClause':
      return namesInPattern(node.param ?? null);
    default:
      return [];
  }
}

/** The variables that a statement declares, or one declarator or imported name in it. */
export function variablesDeclaredBy(node: AnyNode): string[] {
  switch (node.type) {
    case 'VariableDeclaration':
      return node.declarations.flatMap(variablesDeclaredBy);
    case 'VariableDeclarator':
      return namesInPattern(node.id);
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
      return node.id ? [node.id.name] : [];
    case 'ImportDeclaration':
      return node.specifiers.flatMap(variablesDeclaredBy);
    case 'ImportSpecifier':
    case 'ImportDefaultSpecifier':
    case 'ImportNamespaceSpecifier':
      return [node.local.name];
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return node.declaration ? variablesDeclaredBy(node.declaration) : [];
    default:
      return [];
  }
}

const isVar = (node: AnyNode): boolean =>
  node.type === 'VariableDeclaration' && node.kind === 'var';

/** What a statement declares in its own block. A `var` belongs to the function instead. */
function declarationNames(node: AnyNode): string[] {
  return isVar(node) ? [] : variablesDeclaredBy(node);
}

/** The `var`s under a function's body, outside any inner function. */
export function hoistedNames(node: AnyNode): string[] {
  if (node.type === 'VariableDeclaration') return isVar(node) ? variablesDeclaredBy(node) : [];
  if (/Expression$|^(Function|Class)Declaration$/.test(node.type)) return [];
  return childrenOf(node).flatMap(hoistedNames);
}

/** The innermost of some ancestors that is the scope of a variable. */
export function scopeOf(name: string, ancestors: readonly AnyNode[]): AnyNode | undefined {
  return ancestors.find(node => namesDeclaredBy(node).includes(name));
}
