import { parse, type AnyNode, type Identifier, type Literal, type Program } from 'acorn';
import { variablesDeclaredBy } from './declared-names.js';

/** Parses an ES module or a CommonJS one. */
export function parseProgram(source: string, { locations = false } = {}): Program {
  const options = { ecmaVersion: 'latest', locations } as const;
  try {
    return parse(source, { ...options, sourceType: 'module' });
  } catch {
    return parse(source, { ...options, allowReturnOutsideFunction: true });
  }
}

/** The variable behind each name that an ES module exports from itself. */
export function esmExports(statements: readonly AnyNode[]): Map<string, string> {
  return new Map(statements.flatMap(exportedNames));
}

function exportedNames(node: AnyNode): [exported: string, local: string][] {
  if (node.type === 'ExportDefaultDeclaration') {
    const { declaration } = node;
    const locals =
      declaration.type === 'Identifier' ? [declaration.name] : variablesDeclaredBy(declaration);
    return locals.map(local => ['default', local]);
  }
  if (node.type !== 'ExportNamedDeclaration' || node.source) return [];
  if (node.declaration) return variablesDeclaredBy(node.declaration).map(name => [name, name]);
  return node.specifiers.map(({ exported, local }) => [textOf(exported), textOf(local)]);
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
