import type { AnyNode, ClassExpression } from 'acorn';
import type { ParsedFunction } from '../syntax/parse-function.js';

type ClassMember = ClassExpression['body']['body'][number];

/**
 * Whether `new` needs this member's text. The others are captured as values, one by one, so that an
 * unused method ships nothing and a static initialiser does not run twice.
 */
export function isPartOfConstructor(member: ClassMember): boolean {
  if (member.type === 'StaticBlock' || member.static) return false;
  if (member.type === 'PropertyDefinition') return true;
  return member.kind === 'constructor' || member.key.type === 'PrivateIdentifier';
}

/** The code that runs when a function is called, or a class constructed. */
export function runningPart({ node }: ParsedFunction): readonly AnyNode[] {
  return node.type === 'ClassExpression'
    ? node.body.body.filter(isPartOfConstructor)
    : [...node.params, node.body];
}
