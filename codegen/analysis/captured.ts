import type { ErrorSite, SourceLocation } from '../errors/typespark-error.js';
import type { Slot } from '../types/data-type.js';
import type { Naming } from '../types/naming.js';

/**
 * A snapshot of a value that a lambda uses, taken when the lambda is handed to a query. The runtime
 * takes it from the live program and the ESLint plugin from source and types; the translator and
 * the bundler read it. One live object gives one node, so the graph can have cycles.
 */
export type Captured =
  | CapturedPrimitive
  | CapturedSymbol
  | CapturedDate
  | CapturedRegExp
  | CapturedBytes
  | CapturedArray
  | CapturedSet
  | CapturedMap
  | CapturedObject
  | CapturedFunction
  | CapturedGlobal
  | CapturedImport
  | CapturedBroadcast
  | CapturedPerTask
  | CapturedUnusable;

export type Primitive = string | number | bigint | boolean | null | undefined;

export interface CapturedPrimitive {
  readonly kind: 'primitive';
  readonly value: Primitive;
}

export interface CapturedSymbol {
  readonly kind: 'symbol';
  readonly description: string | undefined;
  /** Whether it comes from `Symbol.for`. Well-known symbols are globals instead. */
  readonly registered: boolean;
}

export interface CapturedDate {
  readonly kind: 'date';
  readonly time: number;
}

export interface CapturedRegExp {
  readonly kind: 'regexp';
  readonly source: string;
  readonly flags: string;
}

/** A `Buffer`, a typed array or an `ArrayBuffer`. */
export interface CapturedBytes {
  readonly kind: 'bytes';
  readonly className: string;
  readonly bytes: Uint8Array;
}

export interface CapturedArray {
  readonly kind: 'array';
  readonly items: readonly Captured[];
}

export interface CapturedSet {
  readonly kind: 'set';
  readonly items: readonly Captured[];
  /** Set for a `WeakSet`, of which only the items that are captured anyway are here. */
  readonly weak?: boolean | undefined;
}

export interface CapturedMap {
  readonly kind: 'map';
  readonly entries: readonly (readonly [Captured, Captured])[];
  /** Set for a `WeakMap`, of which only the keys that are captured anyway are here. */
  readonly weak?: boolean | undefined;
}

/** What objects and functions have in common. All but `members` serves only to rebuild them. */
export interface Members {
  /** Values by name. A private member's name starts with `#`. */
  readonly members: ReadonlyMap<string, Captured>;
  /** The members that `Object.keys` and spreading do not see, such as inherited methods. */
  readonly hidden?: ReadonlySet<string> | undefined;
  /** For each member that a getter gave, the variables and properties that the getter names. */
  readonly getters?: ReadonlyMap<string, ReadonlySet<string>> | undefined;
  /** What a copy needs besides `members`. */
  readonly properties?: readonly CapturedProperty[] | undefined;
  /** Its prototype, unless that is the usual one. For a class, the class that it extends. */
  readonly parent?: Captured | undefined;
}

/** An accessor, a symbol's property, or a member of a class that is used whole. */
export interface CapturedProperty {
  readonly key: string | Captured;
  readonly value?: Captured | undefined;
  readonly get?: Captured | undefined;
  readonly set?: Captured | undefined;
  readonly enumerable: boolean;
  /** Set when no code names it, so that it is an error only if it is used after all. */
  readonly optional: boolean;
}

/**
 * A plain object, a class instance or a module of the user's own. Where the lambda only reads named
 * properties, `members` holds just those, with getters already read and inherited methods found.
 */
export interface CapturedObject extends Members {
  readonly kind: 'object';
  /** The class of an instance. Absent for plain objects and modules. */
  readonly instanceOf?: CapturedFunction | CapturedImport | CapturedGlobal | undefined;
  /** The class whose `prototype` this is. */
  readonly prototypeOf?: CapturedFunction | undefined;
  /** The built-in value at its core, as for a subclass of `Map`. */
  readonly core?: Captured | undefined;
  /** The arguments from which its built-in class makes it again, as for a `URL`. */
  readonly madeFrom?: readonly Captured[] | undefined;
  /** The name of the package whose class it is an instance of. */
  readonly package?: string | undefined;
}

/** A function, method or class of the user's own, or a closure that a package made. */
export interface CapturedFunction extends Members {
  readonly kind: 'function';
  /** As `Function.prototype.toString` gives it. */
  readonly source: string;
  /** Where the user wrote it. Reading this may be slow, so only errors and bundles do. */
  readonly location?: SourceLocation | undefined;
  /** Where the user wrote the character at this offset in `source`. As slow as `location`. */
  readonly locate?: ((offset: number) => SourceLocation | undefined) | undefined;
  /** What the user wrote for it, or for one node of its syntax. As slow as `location`. */
  readonly original?: ErrorSite['original'];
  /** For a function that we wrote: the user's, which it calls or was cut from. */
  readonly origin?: CapturedFunction | undefined;
  /** Its free variables. A name that is declared nowhere is absent. */
  readonly variables: ReadonlyMap<string, Captured>;
  /**
   * A token for each variable, the same in every function that shares that variable. Without one,
   * variables of the same name count as the same.
   */
  readonly bindings?: ReadonlyMap<string, object> | undefined;
  /** The `this` of an arrow function that uses it, or of a bound function. */
  readonly thisValue?: Captured | undefined;
  /** Where a method that uses `super` looks for members. */
  readonly superValue?: Captured | undefined;
  /** Set when its own code never runs, as for a class of which only static members are used. */
  readonly isMembersOnly?: boolean | undefined;
  /** The name of the package whose code it is. Such code is shipped as it is, and not judged. */
  readonly package?: string | undefined;
  /** What `udf(fn, type)` declared. Such a function always runs in Node. */
  readonly result?: Slot | undefined;
}

/** What every Node process has: `['Math']`, `['Math', 'abs']`, `['console']`. */
export interface CapturedGlobal {
  readonly kind: 'global';
  readonly path: readonly string[];
}

export interface ModuleFile {
  /** What the bundler resolves: `node:crypto`, or the path of a file in a package. */
  readonly module: string;
  /** Whether its exports are `module.exports` rather than an ES module's namespace. */
  readonly commonJs?: boolean | undefined;
}

/** An export of an npm package or of one of Node's modules. Executors import it, and get no copy. */
export interface CapturedImport extends ModuleFile {
  readonly kind: 'import';
  /** The way to it from the module's exports. */
  readonly path: readonly string[];
  /** A constant of the module's that is no export. Then `path` starts there. */
  readonly internal?: string | undefined;
  /**
   * For an object that a package made, such as a schema: a function that makes it again. Then
   * `module` and `path` only name it.
   */
  readonly make?: Captured | undefined;
  /** The set-up of its package, and of any package that that one depends on. */
  readonly setUps?: readonly PackageSetUp[] | undefined;
  /** Set for what typespark offers to lambdas, such as `dates`. The translator knows it by `path`. */
  readonly isLibrary?: boolean | undefined;
  /** For a schema made with `t`: its type, with the names that a session gives to columns. */
  readonly schema?: ((naming: Naming) => Slot) | undefined;
}

/** Such as `dates.format`, for a function of typespark's own. */
export function libraryName(value: Captured | undefined): string | undefined {
  return value?.kind === 'import' && value.isLibrary ? value.path.join('.') : undefined;
}

/** What turns a fresh load of a package into the one that the program has. */
export interface PackageSetUp {
  readonly name: string;
  readonly folder: string;
  /** Files that are loaded for their effects. */
  readonly loads: readonly ModuleFile[];
  /** Exports that the bundler must not drop, though no code uses them. */
  readonly keeps: readonly CapturedImport[];
  /** The user's own statements, as the text of a function of `inputs`. It runs once in a process. */
  readonly statements?:
    { readonly code: string; readonly inputs: readonly CapturedImport[] } | undefined;
  /** The `perTask` values that set the package up. A task makes them before its first row. */
  readonly perTasks?: readonly CapturedPerTask[] | undefined;
  /** Why the set-up cannot be repeated, in whole sentences that end with what to do. */
  readonly refusal?: string | undefined;
}

export interface CapturedBroadcast {
  readonly kind: 'broadcast';
  readonly id: string;
}

/** What `perTask` gave. Its value is never read here: each task calls `make` for its own. */
export interface CapturedPerTask {
  readonly kind: 'perTask';
  readonly make: Captured;
}

/** A value that cannot leave this process. Using it is an error, but holding it unused is not. */
export interface CapturedUnusable {
  readonly kind: 'unusable';
  /** For example `a Spark session`. */
  readonly what: string;
  /** How the lambda reaches it, for example `this.client.socket`. */
  readonly path: string;
  /** What to do about it, where the usual advice does not fit. */
  readonly fix?: string | undefined;
}
