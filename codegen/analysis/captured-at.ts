import type { AnyNode } from 'acorn';
import type { Captured, CapturedFunction } from './captured.js';
import { attempt, Untranslatable } from '../expressions/ir/untranslatable.js';
import { freeReferences } from '../syntax/free-references.js';
import { parseFunction } from '../syntax/parse-function.js';
import { capturedMember } from '../expressions/translate/members.js';

/** The captured value that an expression in `fn` names: `helper`, `Math.abs`, `(0, module.f)`. */
export function capturedAt(node: AnyNode, fn: CapturedFunction): Captured | undefined {
  const target = node.type === 'SequenceExpression' ? node.expressions.at(-1) : node;
  const reference = freeReferences(parseFunction(fn.source).node).find(r => r.node === target);
  if (!reference) return undefined;
  const found = attempt(() =>
    reference.path.reduce(
      (object, name) => object && capturedMember(object, name),
      reference.name === 'this' ? fn.thisValue : fn.variables.get(reference.name),
    ),
  );
  return found instanceof Untranslatable ? undefined : found;
}

/** The name of a global, such as `Math.abs`. Any other value has the empty name. */
export function globalName(value: Captured | undefined): string {
  return value?.kind === 'global' ? value.path.join('.') : '';
}
