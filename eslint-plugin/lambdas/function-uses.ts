import type { Captured } from '../../codegen/analysis/captured.js';
import { usesOf } from '../../codegen/analysis/uses.js';
import type { Access } from '../../codegen/analysis/walk.js';
import { memoize } from '../../codegen/support/memoize.js';
import { shortText } from '../program/nodes.js';
import { propertyOf } from '../program/types.js';
import ts from '../program/typescript.cjs';
import { isModuleDefinition } from '../static-snapshot/definition.js';
import type { StaticSnapshot } from '../static-snapshot/static-snapshot.js';
import type { AnalyzedLambda } from './analyzed-lambda.js';
import { codeOfUse } from './site.js';

/** A place where a lambda calls a function that is not built in, or hands one on to be called. */
export interface FunctionUse {
  readonly access: Access;
  /** The call, or the name if it is only handed on. */
  readonly node: ts.Node;
  readonly name: string;
  readonly isInstanceMethod: boolean;
}

export const functionUsesOf = memoize(({ snapshot }: AnalyzedLambda): FunctionUse[] => {
  const uses = new Map<ts.Node, FunctionUse>();
  for (const access of snapshot.accesses) {
    const { frame, use } = access;
    if (frame.fn !== snapshot.fn || !isFunctionUse(access, snapshot)) continue;
    const [name, node] = [snapshot.nodeAt(frame.fn, use.node), codeOfUse(access, snapshot)];
    if (!name || !node) continue;
    uses.set(node, {
      access,
      node,
      name: shortText(name),
      isInstanceMethod: isInstanceMethod(access, snapshot),
    });
  }
  return [...uses.values()].sort((a, b) => a.node.pos - b.node.pos);
});

function isFunctionUse({ use, role, value, rest }: Access, { graph }: StaticSnapshot): boolean {
  if (use.root.kind === 'parameter' || use.root.kind === 'self') return false;
  const [parent] = use.ancestors;
  const isRun = role === 'call' || (parent?.type === 'NewExpression' && parent.callee === use.node);
  const type = graph.definitionOf(value)?.type;
  const isCallable = rest.length === 0 && !!type && type.getCallSignatures().length > 0;
  const isPassed = isCallable && parent?.type === 'CallExpression';
  if (value.kind === 'function') return isPassed || (isRun && rest.length === 0);
  if (value.kind !== 'import' || value.isLibrary) return false;
  // A method of an `any` may be a built-in one.
  return isPassed || (isRun && (rest.length === 0 || !graph.isUnknown(value)));
}

function isInstanceMethod({ use, role, value, values }: Access, snapshot: StaticSnapshot): boolean {
  const owner = use.isMethod && role === 'call' ? values.at(-2) : undefined;
  if (owner?.kind !== 'object') return isBoundMethod(value, snapshot);
  const definition = snapshot.graph.definitionOf(owner);
  if (!definition || isModuleDefinition(definition) || definition.foreign) return false;
  if (owner.instanceOf) return owner.instanceOf.kind === 'function';
  if (value.kind === 'function')
    return usesOf(value.source).some(({ root }) => root.kind === 'this');
  // Behind an interface, only its declaration tells a method from a function kept in an object.
  const member = propertyOf(definition.type, use.path.at(-1) ?? '');
  return snapshot.graph.isUnknown(value) && ((member?.flags ?? 0) & ts.SymbolFlags.Method) !== 0;
}

/** Whether this is a method bound to an instance, or an arrow function in one of its fields. */
export function isBoundMethod(value: Captured, { graph }: StaticSnapshot): boolean {
  if (value.kind !== 'function' || !graph.definitionOf(value)?.self) return false;
  return value.thisValue?.kind === 'object' && value.thisValue.instanceOf !== undefined;
}
