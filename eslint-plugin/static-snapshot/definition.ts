import ts from '../program/typescript.cjs';

/** A value of the user's program, as far as source and types tell. One value has one definition. */
export interface Definition {
  readonly type: ts.Type;
  /** The code that makes the value, where that is known. */
  readonly node?: ts.Node | undefined;
  /** Set for what comes from the platform or from a package, whose source is never read. */
  readonly foreign?: {
    readonly kind: 'global' | 'import';
    readonly path: readonly string[];
    /** Set for what typespark offers to lambdas, such as `dates`. `path` is then its own name. */
    readonly isLibrary?: boolean;
  };
  /** The value of which this is a part. */
  readonly owner?: Definition | undefined;
  /** The `this` of a bound function, or of an arrow function in a field. */
  readonly self?: Definition | undefined;
  /** The function that was given to `udf`. */
  readonly udf?: Definition;
  /** The function that was given to `perTask`. */
  readonly make?: Definition;
}

export type FunctionSyntax = ts.FunctionLikeDeclaration | ts.ClassLikeDeclaration;

/** Whether this is a class, or a function with a body. */
export function isFunctionSyntax(node: ts.Node | undefined): node is FunctionSyntax {
  if (!node || ts.isAccessor(node)) return false;
  return ts.isClassLike(node) || (ts.isFunctionLike(node) && 'body' in node && !!node.body);
}

/** Whether this is a module, a namespace or an enum. */
export function isModuleDefinition({ type }: Definition): boolean {
  const flags = type.getSymbol()?.flags ?? ts.SymbolFlags.None;
  return (flags & (ts.SymbolFlags.ValueModule | ts.SymbolFlags.Enum)) !== 0;
}

/** In a lambda `process.argv` is this program's, so `process` is read like a user's object. */
export function isProcess({ foreign }: Definition): boolean {
  return foreign?.path.join('.') === 'process';
}
