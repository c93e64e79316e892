import type { AnyNode } from 'acorn';
import { isBuiltin } from 'node:module';
import type { ModuleFile } from '../../../codegen/analysis/captured.js';
import { getOrInsert } from '../../../codegen/support/memoize.js';
import { esmExports, specifierOf, textOf } from '../../../codegen/syntax/program-syntax.js';
import { dottedName, memberName, propertyName } from '../../../codegen/syntax/property-name.js';
import { resolveFile } from './loaded-modules.js';
import { packageName } from './package-folder.js';
import type { UserModule } from './user-module.js';
import { userModuleAt } from './user-modules.js';

/** What an import leads to. A package has no `file` if a test runner resolves imports its own way. */
export type Link =
  | { readonly kind: 'user'; readonly module: UserModule }
  | { readonly kind: 'package'; readonly name: string; readonly file: ModuleFile | undefined }
  | { readonly kind: 'node'; readonly name: string };

/** Where an export is defined: by a variable or an expression in `module`. */
export interface Export {
  readonly module: UserModule;
  readonly value: string | AnyNode;
}

/** What compilers wrap around `require(…)` to give it a default export. */
const INTEROP = /^(__toESM|__importDefault|__importStar|_interopRequire\w+)\d*$/;

const links = new WeakMap<AnyNode, Link | undefined>();

/** What a node loads, if it is an import of any form. */
export function linkOf(node: AnyNode, { file: from }: UserModule): Link | undefined {
  const specifier = specifierOf(node);
  if (specifier === undefined) return undefined;
  return getOrInsert(links, node, () => follow(specifier, from, node.type === 'CallExpression'));
}

/** A module's imports of any form, in source order. */
export function linksIn(module: UserModule): { node: AnyNode; link: Link }[] {
  const found = module.nodes().flatMap(node => {
    const link = linkOf(node, module);
    return link ? [{ node, link }] : [];
  });
  return found.sort((a, b) => a.node.start - b.node.start);
}

function follow(specifier: string, from: string, commonJs: boolean): Link {
  if (isBuiltin(specifier)) return { kind: 'node', name: specifier.replace('node:', '') };
  const file = resolveFile(specifier, from, commonJs);
  const module = userModuleAt(file ?? specifier);
  if (module) return { kind: 'user', module };
  const name = packageName(file?.includes('node_modules') ? file : specifier);
  return { kind: 'package', name, file: file === undefined ? file : { module: file, commonJs } };
}

/** The name that one part of an import asks for. A namespace asks for none. */
export function importedName(node: AnyNode): string | undefined {
  if (node.type === 'ImportSpecifier') return textOf(node.imported);
  if (node.type === 'ExportSpecifier') return textOf(node.local);
  return node.type === 'ImportDefaultSpecifier' ? 'default' : undefined;
}

export function exportOf(
  module: UserModule,
  name: string,
  seen = new Set<UserModule>(),
): Export | undefined {
  if (seen.has(module)) return undefined;
  seen.add(module);
  const statements = 'body' in module.top && Array.isArray(module.top.body) ? module.top.body : [];
  const value =
    esmExports(statements).get(name) ??
    [...statements, ...module.unitsOf(module.top)]
      .map(node => valueExportedBy(node, name, module))
      .findLast(found => found !== undefined);
  if (value !== undefined) return { module, value };

  for (const node of module.nodes().filter(one => exportsAllOf(one, module))) {
    const link = linkOf(node, module);
    const found = link?.kind === 'user' ? exportOf(link.module, name, seen) : undefined;
    if (found) return found;
  }
  return undefined;
}

function exportsAllOf(node: AnyNode, module: UserModule): boolean {
  if (node.type === 'ExportAllDeclaration') return !node.exported;
  const call = specifierOf(node) === undefined ? undefined : module.parentOf(node);
  return call?.type === 'CallExpression' && /__(exportStar|reExport)/.test(module.textOf(call));
}

/** Covers ES modules, and CommonJS as people, tsc and esbuild write it. */
function valueExportedBy(node: AnyNode, name: string, module: UserModule): AnyNode | undefined {
  switch (node.type) {
    case 'ExportDefaultDeclaration':
      return name === 'default' ? node.declaration : undefined;
    case 'ExportNamedDeclaration':
      return node.specifiers.find(({ exported }) => textOf(exported) === name);
    case 'AssignmentExpression': {
      const target = module.textOf(node.left);
      if (target === 'module.exports') return propertyOf(node.right, name);
      const isExport = /^(module\.)?exports\./.test(target) && memberName(node.left) === name;
      return isExport && !module.textOf(node).endsWith('void 0') ? node.right : undefined;
    }
    case 'CallExpression': {
      const [, second, third] = node.arguments;
      const callee = dottedName(node.callee);
      if (callee === '__export') return resultOf(propertyOf(second, name));
      const isNamed = second?.type === 'Literal' && second.value === name;
      return callee === 'Object.defineProperty' && isNamed
        ? resultOf(propertyOf(third, 'get'))
        : undefined;
    }
    default:
      return undefined;
  }
}

function propertyOf(object: AnyNode | undefined, name: string): AnyNode | undefined {
  const properties = object?.type === 'ObjectExpression' ? object.properties : [];
  return properties
    .filter(property => property.type === 'Property')
    .find(({ key, computed }) => propertyName(key, computed) === name)?.value;
}

function resultOf(fn: AnyNode | undefined): AnyNode | undefined {
  if (fn?.type === 'ArrowFunctionExpression') return fn.body;
  const [statement] = fn?.type === 'FunctionExpression' ? fn.body.body : [];
  return statement?.type === 'ReturnStatement' ? (statement.argument ?? undefined) : undefined;
}

/** The module or package that an expression names, or names a part of, through any aliases. */
export function importBehind(
  node: AnyNode | string,
  module: UserModule,
  seen = new Set<AnyNode>(),
): Link | undefined {
  const inner = (next: AnyNode | null | undefined): Link | undefined =>
    next ? importBehind(next, module, seen) : undefined;
  const member = (link: Link | undefined, name: string | undefined): Link | undefined => {
    if (link?.kind !== 'user' || name === undefined) return link;
    const found = exportOf(link.module, name);
    return found && importBehind(found.value, found.module, seen);
  };
  if (typeof node === 'string') return inner(module.declarationOf(node, module.top));
  if (seen.has(node)) return undefined;
  seen.add(node);

  switch (node.type) {
    case 'Identifier': {
      const declaration = module.declarationOf(node.name, node);
      const isPart =
        declaration?.type === 'VariableDeclarator' && declaration.id.type !== node.type;
      return member(inner(declaration), isPart ? node.name : undefined);
    }
    case 'VariableDeclarator':
      return inner(node.init);
    case 'ImportSpecifier':
    case 'ImportDefaultSpecifier':
    case 'ImportNamespaceSpecifier':
    case 'ExportSpecifier':
      return member(inner(module.parentOf(node)), importedName(node));
    case 'MemberExpression':
      return member(
        module.textOf(node.object) === 'exports' ? { kind: 'user', module } : inner(node.object),
        memberName(node),
      );
    case 'SequenceExpression':
      return inner(node.expressions.at(-1));
    case 'AwaitExpression':
      return inner(node.argument);
    case 'ChainExpression':
      return inner(node.expression);
    case 'CallExpression':
      return isInterop(node) ? inner(node.arguments[0]) : linkOf(node, module);
    default:
      return linkOf(node, module);
  }
}

export function isInterop(node: AnyNode): boolean {
  return node.type === 'CallExpression' && INTEROP.test(dottedName(node.callee));
}
