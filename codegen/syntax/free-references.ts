import type { AnyNode } from 'acorn';
import { memoize } from '../support/memoize.js';
import { childrenOf } from './children.js';
import { namesDeclaredBy } from './declared-names.js';
import { propertyName } from './property-name.js';

/** One use of a variable that is declared outside the code in which it stands. */
export interface Reference {
  /** The variable, or `this` (which `super` also uses). */
  readonly name: string;
  /** The properties read from it by name: `a.b.c[i]` has the path b, c. */
  readonly path: readonly string[];
  /** The variable together with its path. */
  readonly node: AnyNode;
  /** The nodes around `node`, innermost first. */
  readonly ancestors: readonly AnyNode[];
  /** Whether `node` is called, so that the last of `path` is a method. */
  readonly called: boolean;
}

/** Every use in `root` of a variable that `root` does not declare, reads and writes alike. */
export const freeReferences = memoize((root: AnyNode): readonly Reference[] =>
  collect(root, [], new Set()),
);

function collect(node: AnyNode, ancestors: AnyNode[], outer: ReadonlySet<string>): Reference[] {
  if (node.type === 'Identifier' || node.type === 'ThisExpression' || node.type === 'Super') {
    const name = node.type === 'Identifier' ? node.name : 'this';
    return outer.has(name) ? [] : [extend(name, node, ancestors)];
  }
  const names = namesDeclaredBy(node);
  const declared = names.length === 0 ? outer : new Set([...outer, ...names]);
  const around = [node, ...ancestors];
  return evaluatedChildren(node).flatMap(child =>
    // The subject of a `switch` is outside the scope of its cases.
    collect(
      child,
      around,
      node.type === 'SwitchStatement' && child === node.discriminant ? outer : declared,
    ),
  );
}

/** The children of a node, less the identifiers that name a property or a label. */
function evaluatedChildren(node: AnyNode): AnyNode[] {
  switch (node.type) {
    case 'MemberExpression':
      return node.computed ? [node.object, node.property] : [node.object];
    case 'Property':
    case 'MethodDefinition':
    case 'PropertyDefinition':
      return [...(node.computed ? [node.key] : []), ...(node.value ? [node.value] : [])];
    case 'LabeledStatement':
      return [node.body];
    case 'BreakStatement':
    case 'ContinueStatement':
    case 'MetaProperty':
      return [];
    default:
      return childrenOf(node);
  }
}

function extend(name: string, start: AnyNode, around: readonly AnyNode[]): Reference {
  const path: string[] = [];
  let node = start;
  for (const parent of start.type === 'Super' ? [] : around) {
    if (parent.type !== 'MemberExpression' || parent.object !== node) break;
    const property = propertyName(parent.property, parent.computed);
    if (property === undefined) break;
    path.push(property);
    node = parent;
  }
  const ancestors = around.slice(path.length);
  const [parent] = ancestors;
  const called =
    (parent?.type === 'CallExpression' && parent.callee === node) ||
    (parent?.type === 'TaggedTemplateExpression' && parent.tag === node);
  return { name, path, node, ancestors, called };
}
