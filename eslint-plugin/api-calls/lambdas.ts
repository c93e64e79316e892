import type { TypedFile } from '../program/typed-file.js';
import { signatureOf } from '../program/types.js';
import ts from '../program/typescript.cjs';
import { libraryCalls, type LibraryCall } from './library-calls.js';
import { LAMBDA_ROLES, type ArgumentRole } from './vocabulary.js';

/** A function that is handed to a query, to run on the cluster. */
export interface Lambda {
  /** The function itself, or whatever names it. */
  readonly argument: ts.Expression;
  readonly role: Exclude<ArgumentRole, 'local'>;
  readonly call: LibraryCall;
}

export function lambdas(file: TypedFile): Lambda[] {
  return libraryCalls(file).flatMap(call =>
    call.args.flatMap((argument, position) => {
      const role = roleOf(call, position);
      if (!role || role === 'local' || !isFunction(argument, file.checker)) return [];
      return [{ argument, role, call }];
    }),
  );
}

function roleOf({ name, owner }: LibraryCall, position: number): ArgumentRole | undefined {
  if (owner === 'GroupedQuery') return 'group';
  const roles = LAMBDA_ROLES[name.text];
  return roles?.[position] ?? roles?.at(-1);
}

function isFunction(argument: ts.Expression, checker: ts.TypeChecker): boolean {
  return ts.isFunctionLike(argument) || !!signatureOf(checker.getTypeAtLocation(argument), checker);
}

/** The types of what the query passes to a lambda. */
export function parameterTypes({ argument }: Lambda, checker: ts.TypeChecker): ts.Type[] {
  const expected = checker.getContextualType(argument);
  const signature = expected && signatureOf(expected, checker);
  return signature?.parameters.map(parameter => checker.getTypeOfSymbol(parameter)) ?? [];
}
