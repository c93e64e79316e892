import type { AnyNode } from 'acorn';
import type { CapturedImport } from '../../../codegen/analysis/captured.js';
import { isWritten } from '../../../codegen/analysis/role.js';
import { getOrInsert } from '../../../codegen/support/memoize.js';
import { descendantsOf } from '../../../codegen/syntax/children.js';
import { variablesDeclaredBy } from '../../../codegen/syntax/declared-names.js';
import { freeReferences } from '../../../codegen/syntax/free-references.js';
import { specifierOf } from '../../../codegen/syntax/program-syntax.js';
import { isBuiltInGlobal } from '../values/built-ins.js';
import type { Export, Link } from './links.js';
import { exportOf, importBehind, importedName, isInterop, linkOf } from './links.js';
import type { UserModule } from './user-module.js';

/** What a slice is given from outside: a package's export, or a value of the running program. */
export type Input = CapturedImport | { readonly kind: 'value'; readonly value: unknown };

/** Gives the present value of a variable or an export, where that is to be used and can be read. */
export interface LiveValues {
  variable(name: string, declaration: AnyNode, module: UserModule): Input | undefined;
  exported(name: string, module: UserModule): Input | undefined;
}

/** What a slice takes from one module. */
export interface ModulePart {
  readonly units: Set<AnyNode>;
  /** The variables that are given a value from outside, by their declaration and then their name. */
  readonly given: Map<AnyNode, Map<string, Input | UserModule>>;
  /** What stands for each `require(…)` and each name from an `import` or `export … from`. */
  readonly links: Map<AnyNode, Input | UserModule>;
  readonly exports: Map<string, Input | Export>;
}

/** Node's modules that neither do I/O nor differ from one machine to the next. */
const PURE_MODULES = /^(assert|buffer|crypto|events|path|querystring|string_decoder|url|util)\b/;
const IMPURE_GLOBALS = /^(process|global|globalThis|fetch|eval|set(Timeout|Interval|Immediate))$/;

/**
 * A program slice: some of the user's code, with the declarations that it needs from any of their
 * modules, and nothing else.
 */
export class ProgramSlice {
  readonly parts = new Map<UserModule, ModulePart>();
  /** False once it needs something that cannot run again, such as `process.env` or a parameter. */
  isComplete = true;

  constructor(private readonly live?: LiveValues) {}

  /** Adds a unit, which then runs in its place among the others. */
  add(unit: AnyNode, module: UserModule): this {
    const { units } = this.#partOf(module);
    if (units.has(unit)) return this;
    units.add(unit);
    return this.addNeedsOf(unit, module);
  }

  /** Adds what some code needs, but not the code itself. */
  addNeedsOf(code: AnyNode, module: UserModule): this {
    this.#partOf(module);
    const isCompilers = variablesDeclaredBy(code).some(name => name.startsWith('__'));
    for (const node of descendantsOf(code)) {
      if (/^(Await|Import)Expression$|^MetaProperty$/.test(node.type)) this.isComplete = false;
      else if (specifierOf(node) !== undefined) this.#addRequire(node, module);
    }
    for (const { name, path, node, ancestors } of freeReferences(code)) {
      if (!this.isComplete) break;
      const [parent] = ancestors;
      if (parent && specifierOf(parent) !== undefined) continue;
      const isSet = isWritten(node, ancestors);
      if (name === 'this') this.isComplete &&= isCompilers;
      else if (name === 'exports' && path[0]) this.#addOwnExport(path[0], isSet, module);
      else if (!variablesDeclaredBy(code).includes(name))
        this.#addVariable(name, path, node, module);
    }
    return this;
  }

  includes(node: AnyNode, module: UserModule): boolean {
    const units = this.parts.get(module)?.units;
    return [node, ...module.ancestorsOf(node)].some(around => units?.has(around));
  }

  inputs(): Input[] {
    return [...this.parts.values()]
      .flatMap(({ given, links, exports }) => [...given.values(), links, exports])
      .flatMap(sources => [...sources.values()])
      .filter(source => 'kind' in source);
  }

  #partOf(module: UserModule): ModulePart {
    return getOrInsert(this.parts, module, () => ({
      units: new Set(),
      given: new Map(),
      links: new Map(),
      exports: new Map(),
    }));
  }

  #addVariable(name: string, path: readonly string[], at: AnyNode, module: UserModule): void {
    const declaration = module.declarationOf(name, at);
    if (!declaration) {
      this.isComplete &&= isBuiltInGlobal(name) && !IMPURE_GLOBALS.test(name);
      return;
    }
    const origin = importBehind(declaration, module);
    const isWholeModule = origin?.kind === 'user' && !isDestructuring(declaration);
    if (origin?.kind === 'user') this.#addExport(isWholeModule ? path[0] : name, origin.module);

    const assignments = module.assignmentsTo(name, declaration);
    const isSetHere = path.length === 0 && assignments.includes(at);
    const input = origin || isSetHere ? undefined : this.live?.variable(name, declaration, module);
    const source = input ?? this.#imported(declaration, module);
    if (source) {
      const { given } = this.#partOf(module);
      given.set(declaration, new Map(given.get(declaration)).set(name, source));
      return;
    }

    // An enum is a `var` that the next statement fills in.
    const units = module.unitsOf(module.blockOf(declaration));
    const filler = units[units.indexOf(declaration) + 1];
    const isEnum =
      filler?.type === 'CallExpression' &&
      filler.callee.type === 'FunctionExpression' &&
      assignments.length > 0 &&
      assignments.every(node => module.ancestorsOf(node).includes(filler));
    const isDeclared =
      units.includes(declaration) && variablesDeclaredBy(declaration).includes(name);
    this.isComplete &&= isDeclared && (isEnum || assignments.length === 0);
    if (this.isComplete) this.add(declaration, module);
    if (this.isComplete && isEnum) this.add(filler, module);
  }

  /** What one name of an `import` or an `export … from` stands for. */
  #imported(specifier: AnyNode, module: UserModule): Input | UserModule | undefined {
    const statement = specifier.type.endsWith('Specifier') && module.parentOf(specifier);
    if (!statement) return undefined;
    const link = linkOf(statement, module);
    const name = importedName(specifier);
    if (link?.kind === 'user' && name !== undefined) this.#addExport(name, link.module);
    const isModuleItself = name === undefined || (link?.kind === 'node' && name === 'default');
    return this.#sourceOf(link, isModuleItself ? [] : [name]);
  }

  #addRequire(call: AnyNode, module: UserModule): void {
    const link = linkOf(call, module);
    const source = this.#sourceOf(link, []);
    if (source) this.#partOf(module).links.set(call, source);
    // The exports that are needed are found from the uses of the variable that holds them.
    const holder = module.ancestorsOf(call).find(node => !isInterop(node));
    if (link?.kind === 'user') this.isComplete &&= holder?.type === 'VariableDeclarator';
  }

  #sourceOf(link: Link | undefined, path: readonly string[]): Input | UserModule | undefined {
    if (link?.kind === 'user') {
      this.#partOf(link.module);
      return link.module;
    }
    if (link?.kind === 'node' && PURE_MODULES.test(link.name)) {
      return { kind: 'import', module: `node:${link.name}`, path };
    }
    const file = link?.kind === 'package' && link.name !== 'typespark' ? link.file : undefined;
    if (file?.module.includes('node_modules')) return { kind: 'import', ...file, path };
    this.isComplete = false;
    return undefined;
  }

  /** tsc has a module read its own exported constants from `exports`. */
  #addOwnExport(name: string, isSet: boolean, module: UserModule): void {
    if (!isSet) this.#addExport(name, module);
  }

  #addExport(name: string | undefined, module: UserModule): void {
    const { exports } = this.#partOf(module);
    if (name !== undefined && exports.has(name)) return;
    const found = name && (this.live?.exported(name, module) ?? exportOf(module, name));
    if (!found) {
      this.isComplete = false;
      return;
    }
    exports.set(name, found);
    if ('kind' in found) return;
    const { module: home, value } = found;
    if (home !== module) this.#addExport(name, home);
    else if (typeof value === 'string') this.#addVariable(value, [], module.top, module);
    else if (value.type === 'ExportSpecifier') {
      const source = this.#imported(value, module);
      if (source) this.#partOf(module).links.set(value, source);
    } else {
      const parent = module.parentOf(value);
      if (parent?.type === 'AssignmentExpression') this.add(parent, module);
      else this.addNeedsOf(value, module);
    }
  }
}

function isDestructuring(declaration: AnyNode): boolean {
  return declaration.type === 'VariableDeclarator' && declaration.id.type !== 'Identifier';
}
