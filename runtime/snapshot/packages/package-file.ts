import type { AnyNode, Program } from 'acorn';
import { readFileSync } from 'node:fs';
import { isWritten } from '../../../codegen/analysis/role.js';
import { usesOf } from '../../../codegen/analysis/uses.js';
import { memoize } from '../../../codegen/support/memoize.js';
import { hoistedNames, variablesDeclaredBy } from '../../../codegen/syntax/declared-names.js';
import { freeReferences } from '../../../codegen/syntax/free-references.js';
import { esmExports, parseProgram } from '../../../codegen/syntax/program-syntax.js';
import { liveScopeOf, type LiveScope } from '../inspector/internals.js';
import { sourceOf } from '../inspector/reflection.js';

/** What the top level of one of a package's files declares. */
export interface PackageFile {
  readonly exports: ReadonlyMap<string, string>;
  readonly variables: ReadonlySet<string>;
  /** Those of `variables` that are assigned again. */
  readonly changing: ReadonlySet<string>;
}

const GIVEN_TO_COMMONJS = new Set(['exports', 'require', 'module', '__filename', '__dirname']);

export const packageFile = memoize((file: string) => describe(statementsOf(file)));

/** Which of the scopes around a function is the top level of its file, if one is. */
export function topScope(file: string, scopes: readonly LiveScope[]): LiveScope | undefined {
  const moduleScope = scopes.find(({ description }) => description === 'Module');
  if (moduleScope) return moduleScope;
  // V8 leaves out a scope that nothing closes over, so the outermost may be an inner function's.
  const outermost = scopes.findLast(({ description }) => description.startsWith('Closure'));
  const isDeclared = (name: string): boolean =>
    GIVEN_TO_COMMONJS.has(name) || packageFile(file).variables.has(name);
  return outermost && Object.keys(outermost.object).every(isDeclared) ? outermost : undefined;
}

/** Whether a function depends on a variable that changes, of which a copy would have its own. */
export function sharesState(fn: object, file: string, scopes: readonly LiveScope[]): boolean {
  const top = topScope(file, scopes);
  return usesOf(sourceOf(fn)).some(({ root, role, path }) => {
    if (root.kind !== 'variable') return false;
    const isOfFile = top !== undefined && liveScopeOf(scopes, root.name) === top;
    return (
      (role === 'write' && path.length === 0) ||
      (isOfFile && packageFile(file).changing.has(root.name))
    );
  });
}

function statementsOf(file: string): Program['body'] {
  try {
    return parseProgram(readFileSync(file, 'utf8')).body;
  } catch {
    // A loader compiled it from another language, so its functions are copied instead.
    return [];
  }
}

function describe(statements: readonly AnyNode[]): PackageFile {
  const variables = new Set(
    [variablesDeclaredBy, hoistedNames].flatMap(names => statements.flatMap(names)),
  );
  let changing: Set<string> | undefined;
  return {
    exports: esmExports(statements),
    variables,
    get changing() {
      return (changing ??= new Set(
        statements.flatMap(namesAssignedIn).filter(name => variables.has(name)),
      ));
    },
  };
}

/** What is assigned as the file loads is the same in every process, so only functions count. */
function namesAssignedIn(statement: AnyNode): string[] {
  return freeReferences(statement)
    .filter(({ path, node, ancestors }) => path.length === 0 && isWritten(node, ancestors))
    .filter(({ ancestors }) => ancestors.some(({ type }) => type.includes('Function')))
    .map(({ name }) => name);
}
