import type {
  Captured,
  CapturedFunction,
  CapturedObject,
} from '../../codegen/analysis/captured.js';
import { compose } from '../../codegen/analysis/compose.js';
import { contentsOf } from '../../codegen/analysis/contents.js';
import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import { parseFunction } from '../../codegen/syntax/parse-function.js';
import { slotOfType } from '../api-calls/slot-of-type.js';
import { findAll } from '../program/nodes.js';
import { provenanceOf } from '../program/provenance.js';
import { alternativesOf, dataPropertiesOf, isLibraryType, isVague } from '../program/types.js';
import ts from '../program/typescript.cjs';
import { collectionOf } from './collections.js';
import type { Definition, FunctionSyntax } from './definition.js';
import { isFunctionSyntax, isModuleDefinition, isProcess } from './definition.js';
import type { Definitions } from './definitions.js';
import { globalValue, leafValue, libraryValue } from './leaf-values.js';
import { stripTypes } from './strip-types.js';

/** A function whose free variables are still being found. */
export interface StaticFunction extends CapturedFunction {
  readonly variables: Map<string, Captured>;
  /** The declaration of each variable. */
  readonly bindings: Map<string, ts.Node>;
  thisValue?: Captured | undefined;
  superValue?: Captured | undefined;
}

interface Entry {
  readonly definition: Definition;
  /** How the lambda first reached it. */
  readonly path: string;
  readonly members: Map<string, Captured>;
  readonly hidden: Set<string>;
  readonly getters: Map<string, Set<string>>;
}

/** The `Captured` nodes of one lambda. Each starts with no members and gains those that are used. */
export class Graph {
  readonly #nodes = new Map<Definition, Captured>();
  readonly #entries = new Map<Captured, Entry>();
  readonly #drafts = new Map<Captured, StaticFunction>();
  readonly #unknown = new Set<Captured>();

  constructor(private readonly definitions: Definitions) {}

  capture(definition: Definition, path: string): Captured {
    const known = this.#nodes.get(definition);
    if (known) return known;
    const entry: Entry = {
      definition,
      path,
      members: new Map(),
      hidden: new Set(),
      getters: new Map(),
    };
    return this.#remember(this.#describe(entry), entry);
  }

  member(owner: Captured, name: string): Captured | undefined {
    const entry = this.#entries.get(owner);
    if (!entry || (owner.kind !== 'object' && owner.kind !== 'function')) return undefined;
    const { definition, path, members, hidden, getters } = entry;
    if (!members.has(name)) {
      const found = this.definitions.member(definition, name);
      if (!found) return undefined;
      members.set(name, this.capture(found, `${path}.${name}`));
      if (!this.#fieldNames(definition).includes(name)) hidden.add(name);
      if (found.node && ts.isAccessor(found.node))
        getters.set(name, new Set(findAll(found.node, ts.isMemberName).map(({ text }) => text)));
    }
    return members.get(name);
  }

  /** Adds all that a copy of a value needs, and gives what it then holds. */
  readWhole(value: Captured): readonly Captured[] {
    const entry = this.#entries.get(value);
    if (entry?.definition.node && ts.isClassLike(entry.definition.node)) {
      this.member(value, 'prototype');
    } else if (entry && value.kind === 'object' && !entry.path.endsWith('.prototype')) {
      // The types of a package say what its objects offer, not what they hold.
      const isOwn = !value.instanceOf || value.instanceOf.kind === 'function';
      for (const name of isOwn ? this.#fieldNames(entry.definition) : []) this.member(value, name);
    }
    return contentsOf(value);
  }

  definitionOf(value: Captured): Definition | undefined {
    return this.#entries.get(value)?.definition;
  }

  draftOf(fn: CapturedFunction): StaticFunction | undefined {
    return this.#drafts.get(fn);
  }

  /** Whether this stands in for a value that only the running program knows, such as a callback. */
  isUnknown(value: Captured): boolean {
    return this.#unknown.has(value);
  }

  #remember(node: Captured, entry: Entry): Captured {
    this.#nodes.set(entry.definition, node);
    this.#entries.set(node, entry);
    return node;
  }

  #describe(entry: Entry): Captured {
    const { definition, path } = entry;
    const { node, foreign, udf, make } = definition;
    const { file } = this.definitions;
    if (isFunctionSyntax(node)) return this.#describeFunction(node, entry);
    if (udf) {
      const returned = definition.type.getCallSignatures()[0]?.getReturnType() ?? definition.type;
      const result = slotOfType(returned, file);
      return { ...callerOf(this.capture(udf, path)), result };
    }
    const known =
      globalValue(definition) ??
      libraryValue(definition, file) ??
      leafValue(definition, path, this.definitions);
    if (known) return known;

    const [type = definition.type] = alternativesOf(definition.type, file.checker);
    if (isLibraryType(type, 'PerTask', file)) {
      return { kind: 'perTask', make: make ? this.capture(make, path) : this.#unknownAt(path) };
    }
    const isAnything = isVague(definition.type, file.checker);
    const collection = !isAnything && collectionOf(definition, type, this.definitions);
    if (collection) {
      const core = collection.node;
      const isSubclass = (type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class;
      const whole = isSubclass ? { ...this.#describeObject(type, entry), core } : core;
      this.#remember(whole, entry);
      collection.fill(item => this.capture(item, `${path}[…]`));
      return whole;
    }
    const isCallable = type.getCallSignatures().length + type.getConstructSignatures().length > 0;
    const isOpaque = isCallable || isAnything;
    if (foreign && (isOpaque || !(isProcess(definition) || isModuleDefinition(definition)))) {
      return { kind: 'import', module: foreign.path.join('.'), path: foreign.path };
    }
    return isOpaque ? this.#unknownAt(path) : this.#describeObject(type, entry);
  }

  #describeFunction(node: FunctionSyntax, entry: Entry): Captured {
    const { definition, path, members, hidden, getters } = entry;
    const source = stripTypes(node);
    if (!isJavaScript(source)) return this.#unknownAt(path);
    const draft: StaticFunction = {
      kind: 'function',
      source,
      variables: new Map(),
      bindings: new Map(),
      members,
      hidden,
      getters,
    };
    this.#drafts.set(draft, draft);
    this.#remember(draft, entry);
    if (definition.self) draft.thisValue = this.capture(definition.self, 'this');
    return draft;
  }

  #describeObject(type: ts.Type, entry: Entry): CapturedObject {
    const { definition, path, members, hidden, getters } = entry;
    const instanceOf = isModuleDefinition(definition) ? undefined : this.#classOf(type, path);
    return { kind: 'object', members, hidden, getters, instanceOf };
  }

  /** The platform declares each class as an interface and a variable of one name. */
  #classOf(type: ts.Type, path: string): CapturedObject['instanceOf'] {
    const symbol = type.getSymbol();
    const node = symbol?.valueDeclaration;
    if (!node || !(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Variable)))
      return undefined;
    const { program, checker } = this.definitions.file;
    const provenance = provenanceOf(node, program);
    if (provenance === 'platform') return { kind: 'global', path: [symbol.name] };
    if (provenance !== 'user') return { kind: 'import', module: symbol.name, path: [symbol.name] };
    if (!ts.isClassLike(node)) return undefined;
    const own = this.capture(
      { type: checker.getTypeOfSymbol(symbol), node },
      `the class of ${path}`,
    );
    return own.kind === 'function' || own.kind === 'import' ? own : undefined;
  }

  /** The translator treats an import as code that it cannot see into, which is what this is. */
  #unknownAt(path: string): Captured {
    const node: Captured = { kind: 'import', module: '', path: [path] };
    this.#unknown.add(node);
    return node;
  }

  #fieldNames(definition: Definition): string[] {
    const { checker } = this.definitions.file;
    const { node } = definition;
    const [type] = alternativesOf(definition.type, checker);
    if (!type) return [];
    const literal =
      node && ts.isObjectLiteralExpression(node) ? checker.getTypeAtLocation(node) : undefined;
    const own = literal?.getProperties() ?? [];
    const declared = isModuleDefinition(definition) ? type.getProperties() : dataPropertiesOf(type);
    const names = (own.length > 0 ? own : declared).map(({ name }) => name);
    // A dictionary gets one entry, so that looking a key up in it has the right type.
    return names.length === 0 && type.getStringIndexType() ? ['key'] : names;
  }
}

/** A function that passes its arguments on to this value. */
export function callerOf(fn: Captured): CapturedFunction {
  return compose('(...args) => fn(...args)', [['fn', fn]]);
}

/** False for code that the user has not finished typing, and for JSX. */
function isJavaScript(source: string): boolean {
  try {
    parseFunction(source);
    return true;
  } catch (error) {
    if (error instanceof TypesparkError) return false;
    throw error;
  }
}
