import type { AnyNode } from 'acorn';
import { isUnused } from '../../../codegen/syntax/is-unused.js';
import { textOf } from '../../../codegen/syntax/program-syntax.js';
import { dottedName, memberName } from '../../../codegen/syntax/property-name.js';
import { changeAt, type Change } from './changes.js';
import { importBehind, isInterop } from './links.js';
import type { UserModule } from './user-module.js';

/** A change, and where it is in the user's source. */
export interface SetUpSite extends Change {
  readonly node: AnyNode;
  readonly module: UserModule;
}

/** The places in a module that may change what `isTarget` accepts: a package, or an object. */
export function sitesIn(module: UserModule, isTarget: (node: AnyNode) => boolean): SetUpSite[] {
  return module.nodes().flatMap(node => {
    if (!/^(Identifier|MemberExpression|SequenceExpression)$/.test(node.type)) return [];
    const ancestors = module.ancestorsOf(node);
    const change = changeAt(node, nameOf(node, module), ancestors) ?? passedToCall(node, module);
    return change && isTarget(node) ? [{ ...change, node, module }] : [];
  });
}

export function isFromPackage(node: AnyNode, module: UserModule, name: string): boolean {
  const origin = importBehind(node, module);
  return origin?.kind === 'package' && origin.name === name;
}

/** As in `addFormats(ajv);`. */
function passedToCall(node: AnyNode, module: UserModule): Change | undefined {
  const [call, ...further] = module.ancestorsOf(node);
  if (call?.type !== 'CallExpression' || call.callee === node || isInterop(call)) return undefined;
  const mayChange = isUnused([call, ...further]) && !dottedName(call.callee).startsWith('console.');
  return mayChange ? { name: nameOf(node, module), isEvident: false } : undefined;
}

/** The name that the package has for what a node reads, whatever an import renamed it to. */
function nameOf(node: AnyNode, module: UserModule): string {
  const last = node.type === 'SequenceExpression' ? node.expressions.at(-1) : undefined;
  if (last) return nameOf(last, module);
  if (node.type !== 'Identifier') return memberName(node) ?? '';
  const isCalled = module.parentOf(node)?.type === 'CallExpression';
  const declaration = isCalled ? module.declarationOf(node.name, node) : undefined;
  return declaration?.type === 'ImportSpecifier' ? textOf(declaration.imported) : node.name;
}
