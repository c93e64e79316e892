import type { AnyNode, Pattern, VariableDeclaration } from 'acorn';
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

function variablesOf({ declarations }: VariableDeclaration): string[] {
  return declarations.flatMap(({ id }) => namesInPattern(id));
}

/** What a statement declares in its own block. A `var` belongs to the function instead. */
export function declarationNames(node: AnyNode): string[] {
  switch (node.type) {
    case 'VariableDeclaration':
      return node.kind === 'var' ? [] : variablesOf(node);
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
      return node.id ? [node.id.name] : [];
    default:
      return [];
  }
}

/** What a statement declares, a `var` included. */
export function variablesDeclaredBy(node: AnyNode): string[] {
  return node.type === 'VariableDeclaration' ? variablesOf(node) : declarationNames(node);
}

/** The `var`s under a function's body, outside any inner function. */
export function hoistedNames(node: AnyNode): string[] {
  if (node.type === 'VariableDeclaration') return node.kind === 'var' ? variablesOf(node) : [];
  if (/Expression$|^(Function|Class)Declaration$/.test(node.type)) return [];
  return childrenOf(node).flatMap(hoistedNames);
}
