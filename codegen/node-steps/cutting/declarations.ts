import type { AnyNode } from 'acorn';
import { isWritten } from '../../analysis/role.js';
import { Untranslatable } from '../../expressions/ir/untranslatable.js';
import type { Scope } from '../../expressions/translate/scope.js';
import { execute } from '../../expressions/translate/statements.js';
import { variablesDeclaredBy } from '../../syntax/declared-names.js';
import { freeReferences } from '../../syntax/free-references.js';
import { trySql } from './lambda-context.js';
import { findSharedObject, Reads, type Piece, type Read } from './sharing.js';

/** The statements that open a lambda's body and only declare variables. */
export interface Declarations {
  readonly statements: readonly AnyNode[];
  /** Those whose values only Node has. */
  readonly inNode: readonly NodeDeclaration[];
}

export interface NodeDeclaration extends Piece {
  readonly statement: AnyNode;
  readonly reason: Untranslatable;
}

export const NO_DECLARATIONS: Declarations = { statements: [], inNode: [] };

/** Translates the declarations that open a body. A variable that SQL cannot say holds the reason. */
export function runDeclarations(
  body: readonly AnyNode[],
  parameters: readonly string[],
  scope: Scope,
): Declarations {
  const statements: AnyNode[] = [];
  const inNode: NodeDeclaration[] = [];
  const reads = new Reads(scope, body);
  const declared = new Set(parameters);
  const given: Read[] = [];

  for (const statement of body) {
    const names = variablesDeclaredBy(statement);
    const onlyDeclares = /Declaration$|^(Empty|Expression)Statement$/.test(statement.type);
    // A second `var` of one name is an assignment.
    if (!onlyDeclares || assignsVariable(statement) || names.some(name => declared.has(name)))
      break;

    const shared = given.length > 0 && findSharedObject(given, reads.of(statement));
    const result = shared
      ? sharing(shared, statement, scope)
      : trySql(scope.frame.translation, () => execute(statement, scope));
    if (result instanceof Untranslatable && names.length === 0) break;
    statements.push(statement);
    for (const name of names) declared.add(name);
    if (!(result instanceof Untranslatable)) continue;

    for (const name of names) scope.write(name, result);
    const own = [...reads.of(statement), ...names.map(name => ({ path: [name], isObject: true }))];
    given.push(...own);
    inNode.push({
      statement,
      reason: result,
      inNode: true,
      givesPrimitive: false,
      reads: () => own,
    });
  }
  return { statements, inNode };
}

/** Whether some code gives a new value to a variable that it does not declare. */
export function assignsVariable(code: AnyNode): boolean {
  return freeReferences(code).some(({ path, node, ancestors }) => {
    const site = ancestors.find(({ type }) => !/Pattern$|^(Property|RestElement)$/.test(type));
    return path.length === 0 && site?.type !== 'VariableDeclarator' && isWritten(node, ancestors);
  });
}

/** The reason why some code that SQL could say goes to Node. */
export function sharing({ path }: Read, range: AnyNode, { frame }: Scope): Untranslatable {
  const reason = new Untranslatable(`sharing \`${path.join('.')}\` with other code in Node`);
  return Object.assign(reason, { at: { fn: frame.fn, range } });
}
