import { LIBRARY_VALUES } from '../api-calls/vocabulary.js';
import { onlyResultOf, unwrapped } from '../program/nodes.js';
import { provenanceOf } from '../program/provenance.js';
import { importedFrom, initializerOf, symbolAt, withoutAlias } from '../program/symbols.js';
import type { TypedFile } from '../program/typed-file.js';
import { alternativesOf, isVague, propertyOf } from '../program/types.js';
import ts from '../program/typescript.cjs';
import { isFunctionSyntax, isModuleDefinition, type Definition } from './definition.js';

/** A generic type can unfold into new types for ever. */
const DEEPEST = 6;

/** Follows names to the code that gives them their values: through constants, fields and imports. */
export class Definitions {
  readonly #known = new Map<ts.Node | ts.Symbol, Definition>();
  readonly #parts = new Map<Definition, Map<string, Definition>>();
  readonly #checker: ts.TypeChecker;

  constructor(readonly file: TypedFile) {
    this.#checker = file.checker;
  }

  /** The value of an expression. `declared` is the type of the place in which it is kept. */
  of(expression: ts.Expression | ts.MethodDeclaration, declared?: ts.Type): Definition {
    if (ts.isMethodDeclaration(expression))
      return { type: this.#checker.getTypeAtLocation(expression), node: expression };
    const node = unwrapped(expression);
    if (ts.isIdentifier(node)) return this.#ofName(node);
    const own = this.#checker.getTypeAtLocation(ts.isNewExpression(node) ? node : expression);
    if (node.kind === ts.SyntaxKind.ThisKeyword) return this.#ofThis(node, own);

    // For `[]` and `{}` the declared type says more than the expression's, and for `new` it says
    // less.
    const isOwnBetter = !declared || ts.isNewExpression(node) || isVague(declared, this.#checker);
    const plain = { type: isOwnBetter ? own : declared, node };
    return this.#once(node, plain, () => {
      if (ts.isCallExpression(node)) return this.#ofCall(node, plain.type);
      if (!ts.isPropertyAccessExpression(node)) return undefined;
      return this.member(this.of(node.expression), node.name.text);
    });
  }

  /** A member of a value, unless it has none of that name or the platform computes it. */
  member(owner: Definition, name: string): Definition | undefined {
    const checker = this.#checker;
    const types = alternativesOf(owner.type, checker);
    const declared = types.flatMap(type => propertyOf(type, name) ?? [])[0];
    const literal = owner.node && ts.isObjectLiteralExpression(owner.node) ? owner.node : undefined;
    const symbol = (literal && propertyOf(checker.getTypeAtLocation(literal), name)) ?? declared;
    if (symbol && isModuleDefinition(owner)) return this.#ofSymbol(symbol, 'import');

    const typed = declared ?? symbol;
    const type = typed ? checker.getTypeOfSymbol(typed) : types[0]?.getStringIndexType();
    if (owner.foreign && isStillForeign(owner.foreign, name, type)) {
      const path = [...owner.foreign.path, name];
      return { type: type ?? checker.getAnyType(), foreign: { ...owner.foreign, path } };
    }
    if (!type) return undefined;

    const declaration = symbol && declarationOf(symbol);
    const provenance = declaration ? provenanceOf(declaration, this.file.program) : 'user';
    if (provenance !== 'user' && symbol && symbol.flags & ts.SymbolFlags.Method) {
      return provenance === 'platform' ? undefined : foreign('import', name, type);
    }
    return this.part(owner, name, type, () => {
      if (declaration && ts.isAccessor(declaration)) return { type, owner, node: declaration };
      const value = declaration && this.#ofDeclaration(declaration, type);
      const isField = value?.node && ts.isPropertyDeclaration(value.node.parent);
      return isField ? { ...value, owner, self: owner } : value;
    });
  }

  /** Something inside a value, such as an element, of which by default only the type is known. */
  part(
    owner: Definition,
    key: string,
    type: ts.Type,
    find?: () => Definition | undefined,
  ): Definition {
    const parts = this.#parts.get(owner) ?? new Map<string, Definition>();
    const part = parts.get(key) ?? this.#bounded(find?.() ?? { type, owner });
    this.#parts.set(owner, parts.set(key, part));
    return part;
  }

  /** A value of a recursive type is taken to hold itself, so that the graph has an end. */
  #bounded(part: Definition): Definition {
    const around: Definition[] = [];
    for (let next = part.owner; next; next = next.owner) around.push(next);
    const same = around.find(({ type, node }) => type === part.type && node === part.node);
    return same ?? (around.length < DEEPEST ? part : { type: this.#checker.getAnyType() });
  }

  #ofName(name: ts.Identifier): Definition {
    const symbol = symbolAt(name, this.#checker);
    const module = importedFrom(name, this.#checker);
    if (symbol?.valueDeclaration) return this.#ofSymbol(symbol, module ? 'import' : 'global');

    // It has no types: a package that ships none, or a global of Node's without `@types/node`.
    const type = this.#checker.getTypeAtLocation(name);
    if (module) return /^[./#]/.test(module) ? { type } : foreign('import', name.text, type);
    return name.text in globalThis ? foreign('global', name.text, type) : { type };
  }

  #ofSymbol(alias: ts.Symbol, kind: 'global' | 'import'): Definition {
    const symbol = withoutAlias(alias, this.#checker);
    const type = this.#checker.getTypeOfSymbol(symbol);
    const declaration = declarationOf(symbol);
    if (!declaration) return { type };
    const provenance = provenanceOf(declaration, this.file.program);
    if (provenance === 'typespark' && LIBRARY_VALUES.includes(symbol.name)) {
      return { type, foreign: { kind: 'import', path: [symbol.name], isLibrary: true } };
    }
    if (provenance !== 'user') {
      return foreign(provenance === 'platform' ? kind : 'import', alias.name, type);
    }
    return this.#once(symbol, { type }, () => this.#ofDeclaration(declaration, type));
  }

  #ofDeclaration(declaration: ts.Declaration, type: ts.Type): Definition | undefined {
    if (isFunctionSyntax(declaration)) return this.#once(declaration, { type, node: declaration });
    if (ts.isBindingElement(declaration) && !declaration.dotDotDotToken) {
      const whole = declaration.parent.parent;
      const key = declaration.propertyName ?? declaration.name;
      const isNamed = ts.isObjectBindingPattern(declaration.parent) && ts.isIdentifier(key);
      const owner = isNamed
        ? this.#ofDeclaration(whole, this.#checker.getTypeAtLocation(whole))
        : undefined;
      return owner && this.member(owner, key.getText());
    }
    const initializer = initializerOf(declaration, this.#checker);
    return initializer && this.of(initializer, type);
  }

  #ofThis(node: ts.Node, type: ts.Type): Definition {
    const isMember = (outer: ts.Node): boolean =>
      ts.isClassElement(outer) || (ts.isFunctionLike(outer) && !ts.isArrowFunction(outer));
    const member = ts.findAncestor(node, isMember);
    if (member && ts.isObjectLiteralExpression(member.parent)) return this.of(member.parent);
    const symbol = type.getSymbol();
    const isStatic = symbol && this.#checker.getTypeOfSymbol(symbol) === type;
    return isStatic ? this.#ofSymbol(symbol, 'import') : this.#once(member ?? node, { type });
  }

  #ofCall(call: ts.CallExpression, type: ts.Type): Definition | undefined {
    const { expression: callee, arguments: args } = call;
    const [first] = args;
    if (ts.isPropertyAccessExpression(callee) && callee.name.text === 'bind') {
      const target = this.of(callee.expression);
      return first && args.length === 1 ? { ...target, self: this.of(first) } : undefined;
    }
    if (first && /^Object\.(freeze|seal)$/.test(callee.getText())) return this.of(first, type);

    const declaration = this.#checker.getResolvedSignature(call)?.declaration;
    if (!declaration) return undefined;
    const provenance = provenanceOf(declaration, this.file.program);
    const ours = provenance === 'typespark' && ts.getNameOfDeclaration(declaration)?.getText();
    if (ours === 'udf') return first && { type, udf: this.of(first) };
    if (ours === 'perTask') return first && { type, make: this.of(first) };
    if (provenance === 'typespark') return undefined;
    // What `memoize` and its like return is the package's code.
    if (provenance === 'package' && type.getCallSignatures().length > 0) {
      return foreign('import', callee.getText(), type);
    }
    // What a factory such as `above(100)` returns. Its parameters are known only by their types.
    const result = onlyResultOf(declaration);
    const isMade = result && (isFunctionSyntax(result) || ts.isNewExpression(result));
    return isMade ? { ...this.of(result) } : undefined;
  }

  /** `plain` stands in while `find` runs, since unfinished code may read `const a = a`. */
  #once(
    key: ts.Node | ts.Symbol,
    plain: Definition,
    find?: () => Definition | undefined,
  ): Definition {
    const known = this.#known.get(key);
    if (known) return known;
    this.#known.set(key, plain);
    const found = find?.() ?? plain;
    this.#known.set(key, found);
    return found;
  }
}

/** Of `process`, only `env` and `argv` are this program's. The rest is the executor's own. */
function isStillForeign(
  { path }: { readonly path: readonly string[] },
  name: string,
  type: ts.Type | undefined,
): boolean {
  return path[0] === 'process'
    ? !['env', 'argv'].includes(name)
    : !type || type.getCallSignatures().length > 0;
}

function foreign(kind: 'global' | 'import', name: string, type: ts.Type): Definition {
  return { type, foreign: { kind, path: [name] } };
}

/** Of a function's overloads, the one with the body. */
function declarationOf(symbol: ts.Symbol): ts.Declaration | undefined {
  return (
    symbol.declarations?.find(isFunctionSyntax) ??
    symbol.valueDeclaration ??
    symbol.declarations?.[0]
  );
}
