import type { AnyNode } from 'acorn';
import { specifierOf } from '../../../codegen/syntax/program-syntax.js';
import { memberName } from '../../../codegen/syntax/property-name.js';
import { exportOf, importBehind, importedName, isInterop, linkOf, type Link } from './links.js';
import { isFromPackage } from './set-up-sites.js';
import type { UserModule } from './user-module.js';

/** An expression in the user's source that may be what made an object. */
export interface Initialiser {
  readonly node: AnyNode;
  readonly module: UserModule;
}

/** The places where a value is kept or handed on, as opposed to being used on the spot. */
const KEEPS =
  /^(VariableDeclarator|Property|PropertyDefinition|(Array|Assignment|Call|New|Conditional|Logical|ArrowFunction)Expression|ExportDefaultDeclaration|ReturnStatement)$/;

export function initialisersIn(module: UserModule): Initialiser[] {
  return module
    .nodes()
    .filter(node => /^(Call|New|TaggedTemplate)Expression$/.test(node.type))
    .filter(node => specifierOf(node) === undefined && !isInterop(node))
    .filter(node => {
      const parent = module.parentOf(node);
      return parent && KEEPS.test(parent.type) && !('callee' in parent && parent.callee === node);
    })
    .map(node => ({ node, module }));
}

/** Whether an initialiser is a call of something that a package exports. */
export function callsPackage({ node, module }: Initialiser): boolean {
  return 'callee' in node && importBehind(node.callee, module)?.kind === 'package';
}

/** Whether a chain of calls starts at a package, or at a variable or an export that does. */
export function startsAtPackage(
  { node, module }: Initialiser,
  name: string,
  seen = new Set<AnyNode>(),
): boolean {
  if (seen.has(node)) return false;
  seen.add(node);
  if (isFromPackage(node, module, name)) return true;
  const next = (inner: AnyNode | null | undefined, home = module): boolean =>
    !!inner && startsAtPackage({ node: inner, module: home }, name, seen);
  const exported = (link: Link | undefined, key: string | undefined): boolean => {
    const found = link?.kind === 'user' && key !== undefined && exportOf(link.module, key);
    if (!found) return false;
    const { value, module: home } = found;
    return next(typeof value === 'string' ? home.declarationOf(value, home.top) : value, home);
  };
  switch (node.type) {
    case 'CallExpression':
    case 'NewExpression':
      return next(node.callee);
    case 'TaggedTemplateExpression':
      return next(node.tag);
    case 'MemberExpression':
      return exported(importBehind(node.object, module), memberName(node)) || next(node.object);
    case 'Identifier':
      return next(module.declarationOf(node.name, node));
    case 'VariableDeclarator':
      return next(node.init);
    case 'ImportSpecifier':
    case 'ImportDefaultSpecifier':
      return exported(linkOf(module.parentOf(node) ?? node, module), importedName(node));
    default:
      return false;
  }
}
