import { parse, type AnyNode, type Identifier, type Literal, type Program } from 'acorn';
import { namesInPattern } from '../../../codegen/syntax/declared-names.js';

/** Parses an ES module or a CommonJS one. */
export function parseProgram(source: string): Program {
  try {
    return parse(source, { ecmaVersion: 'latest', sourceType: 'module' });
  } catch {
    return parse(source, { ecmaVersion: 'latest', allowReturnOutsideFunction: true });
  }
}

/** The variable behind each name that an ES module exports from itself. */
export function esmExports(statements: readonly AnyNode[]): Map<string, string> {
  return new Map(statements.flatMap(exportedNames));
}

function exportedNames(node: AnyNode): [exported: string, local: string][] {
  if (node.type === 'ExportDefaultDeclaration') {
    const { declaration } = node;
    const locals = declaration.type === 'Identifier' ? [declaration.name] : namesOf(declaration);
    return locals.map(local => ['default', local]);
  }
  if (node.type !== 'ExportNamedDeclaration' || node.source) return [];
  if (node.declaration) return namesOf(node.declaration).map(name => [name, name]);
  return node.specifiers.map(({ exported, local }) => [textOf(exported), textOf(local)]);
}

/** The variables that a declaration, or one part of an import, brings into being. */
export function namesOf(node: AnyNode): string[] {
  switch (node.type) {
    case 'VariableDeclaration':
      return node.declarations.flatMap(namesOf);
    case 'VariableDeclarator':
      return namesInPattern(node.id);
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
      return node.id ? [node.id.name] : [];
    case 'ImportSpecifier':
    case 'ImportDefaultSpecifier':
    case 'ImportNamespaceSpecifier':
      return [node.local.name];
    default:
      return [];
  }
}

export function textOf(name: Identifier | Literal): string {
  return name.type === 'Identifier' ? name.name : String(name.value);
}

/** The module that a node loads: by `import`, `export … from`, `import()` or some `require`. */
export function specifierOf(node: AnyNode): string | undefined {
  const isRequire =
    node.type === 'CallExpression' &&
    node.callee.type === 'Identifier' &&
    /require|import__$/i.test(node.callee.name);
  const source = isRequire ? node.arguments[0] : 'source' in node ? node.source : undefined;
  return source?.type === 'Literal' && typeof source.value === 'string' ? source.value : undefined;
}
