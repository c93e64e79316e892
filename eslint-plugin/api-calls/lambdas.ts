import { unwrapped } from '../program/nodes.js';
import { constInitializer, symbolAt } from '../program/symbols.js';
import type { TypedFile } from '../program/typed-file.js';
import { signatureOf } from '../program/types.js';
import ts from '../program/typescript.cjs';
import { libraryCalls, type LibraryCall } from './library-calls.js';
import { AWAITING, LAMBDAS_IN_OPTIONS, rolesOf, type ArgumentRole } from './vocabulary.js';

/** A function that is handed to a query, to run on the cluster. */
export interface Lambda {
  /** The function itself, or whatever names it. */
  readonly argument: ts.Expression | ts.MethodDeclaration;
  /** The name of the option that it is, as in `{ time: o => o.at }`, and the argument that has it. */
  readonly option?: { readonly name: string; readonly of: ts.Expression };
  readonly role: Exclude<ArgumentRole, 'local'>;
  readonly isAwaited: boolean;
  readonly call: LibraryCall;
}

type Given = Pick<Lambda, 'argument' | 'option'>;

export function lambdas(file: TypedFile): Lambda[] {
  return libraryCalls(file).flatMap(call => {
    const method = call.name.text;
    const roles = rolesOf(call.owner, method);
    return call.args.flatMap((argument, position) => {
      const role = roles[position] ?? roles.at(-1);
      if (!role || role === 'local') return [];
      const given: Given[] =
        LAMBDAS_IN_OPTIONS[method] === position ? optionsIn(argument, file) : [{ argument }];
      return given
        .filter(each => isFunction(each.argument, file.checker))
        .map(each => ({ ...each, role, call, isAwaited: AWAITING.includes(method) }));
    });
  });
}

/** The values of an object's properties, as far as the linted file spells them out. */
function optionsIn(options: ts.Expression, { source, checker }: TypedFile): Given[] {
  const values = new Map<string, Lambda['argument']>();
  const seen = new Set<ts.Node>();
  const read = (expression: ts.Expression | undefined): void => {
    const node = expression && unwrapped(expression);
    if (node?.getSourceFile() !== source || seen.has(node)) return;
    seen.add(node);
    if (ts.isIdentifier(node)) read(constInitializer(symbolAt(node, checker)));
    for (const property of ts.isObjectLiteralExpression(node) ? node.properties : []) {
      if (ts.isSpreadAssignment(property)) read(property.expression);
      else if (!ts.isAccessor(property) && !ts.isComputedPropertyName(property.name))
        values.set(property.name.text, valueOf(property));
    }
  };
  read(options);
  return [...values].map(([name, argument]) => ({ argument, option: { name, of: options } }));
}

function valueOf(
  property: ts.PropertyAssignment | ts.ShorthandPropertyAssignment | ts.MethodDeclaration,
): Lambda['argument'] {
  if (ts.isMethodDeclaration(property)) return property;
  return ts.isPropertyAssignment(property) ? property.initializer : property.name;
}

function isFunction(argument: ts.Node, checker: ts.TypeChecker): boolean {
  return ts.isFunctionLike(argument) || !!signatureOf(checker.getTypeAtLocation(argument), checker);
}

/** The types of what the query passes to a lambda. */
export function parameterTypes(lambda: Lambda, checker: ts.TypeChecker): ts.Type[] {
  const expected = expectedType(lambda, checker);
  const signature = expected && signatureOf(expected, checker);
  return signature?.parameters.map(parameter => checker.getTypeOfSymbol(parameter)) ?? [];
}

function expectedType({ argument, option }: Lambda, checker: ts.TypeChecker): ts.Type | undefined {
  if (!option) return ts.isExpression(argument) ? checker.getContextualType(argument) : undefined;
  const property = checker.getContextualType(option.of)?.getProperty(option.name);
  return property && checker.getTypeOfSymbol(property);
}
