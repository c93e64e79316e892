import type { AnyNode } from 'acorn';
import { importedName, linksIn, type Export } from './links.js';
import type { Input, ModulePart, ProgramSlice } from './program-slice.js';
import { UserModule } from './user-module.js';

export interface SliceOptions {
  /** An expression, or a variable, whose value the code gives back. */
  readonly result?: { readonly module: UserModule; readonly node: AnyNode };
  /** Code to put before each unit. */
  readonly before?: (unit: AnyNode) => string;
}

/** Some modules, each after those that it imports, which is the order in which Node runs them. */
export function inRunningOrder(modules: readonly UserModule[]): UserModule[] {
  const importsOf = (module: UserModule): UserModule[] =>
    linksIn(module).flatMap(({ link }) =>
      link.kind === 'user' && modules.includes(link.module) ? link.module : [],
    );
  const imports = new Map(modules.map(module => [module, importsOf(module)]));
  const imported = new Set([...imports.values()].flat());

  const ordered: UserModule[] = [];
  const visit = (module: UserModule): void => {
    const first = imports.get(module);
    if (!imports.delete(module)) return;
    first?.forEach(visit);
    ordered.push(module);
  };
  [...modules.filter(module => !imported.has(module)), ...modules].forEach(visit);
  return ordered;
}

/** The name that the text of a slice has for an input. */
export function inputName(position: number): string {
  return `$$input${position}`;
}

/**
 * A slice as the body of a function, in which each module is a function of its own. `order` may
 * have other modules too, since they can decide which of the slice's runs first.
 */
export function textOfSlice(
  slice: ProgramSlice,
  order: readonly UserModule[],
  options: SliceOptions = {},
): string {
  const parts = inRunningOrder([...new Set([...order, ...slice.parts.keys()])]).flatMap(module => {
    const part = slice.parts.get(module);
    return part ? [{ module, part }] : [];
  });
  const inputs = slice.inputs();
  const nameOf = (source: Input | UserModule): string =>
    source instanceof UserModule
      ? `$$exports${parts.findIndex(({ module }) => module === source)}`
      : inputName(inputs.indexOf(source));

  const holders = parts.map(({ module }) => `const ${nameOf(module)} = { __esModule: true };\n`);
  const bodies = parts.map(({ module, part }) => {
    const body = new PartText(module, part, nameOf, options).toString();
    const keep = module === options.result?.module ? 'const $$result = ' : '';
    return `${keep}(function (exports) {\n${body}})(${nameOf(module)});\n`;
  });
  return [...holders, ...bodies, options.result ? 'return $$result;' : ''].join('');
}

class PartText {
  constructor(
    private readonly module: UserModule,
    private readonly part: ModulePart,
    private readonly nameOf: (source: Input | UserModule) => string,
    private readonly options: SliceOptions,
  ) {}

  /** Writes the top level, then a nested block for each scope around the result that has code. */
  toString(): string {
    const { module } = this;
    const result = this.options.result?.module === module ? this.options.result.node : undefined;
    const around = result ? module.ancestorsOf(result).reverse() : [];
    const inner = around.slice(around.indexOf(module.top) + 1).map(node => this.#scope(node));
    const blocks = inner.filter(text => text !== '');
    const exports = [...this.part.exports];
    const isGiven = ([, source]: (typeof exports)[number]): boolean => 'kind' in source;
    return [
      ...exports.filter(isGiven).map(entry => this.#export(...entry)),
      this.#scope(module.top),
      ...exports.filter(entry => !isGiven(entry)).map(entry => this.#export(...entry)),
      ...blocks.map(text => `{\n${text}`),
      result ? `return ${this.#code(result)};\n` : '',
      '}\n'.repeat(blocks.length),
    ].join('');
  }

  #scope(scope: AnyNode): string {
    const units = this.module.unitsOf(scope);
    const given = [scope, ...units].flatMap(declaration =>
      [...(this.part.given.get(declaration) ?? [])]
        // A function comes up twice: as a unit it declares its name, and as a scope its parameters.
        .filter(([name]) => isOwnName(declaration, name) === (declaration !== scope))
        .map(([name, source]) => `const ${name} = ${this.#read(source, declaration)};\n`),
    );
    const run = units.filter(unit => this.part.units.has(unit)).map(unit => this.#unit(unit));
    return [...given, ...run].join('');
  }

  #unit(unit: AnyNode): string {
    const code = this.#code(unit);
    const isExpression = unit.type.endsWith('Expression');
    const statement =
      unit.type === 'VariableDeclarator' ? `var ${code}` : isExpression ? `(${code})` : code;
    return `${this.options.before?.(unit) ?? ''}${statement};\n`;
  }

  #export(name: string, source: Input | Export): string {
    const key = `[${JSON.stringify(name)}]`;
    const set = (value: string): string => `exports${key} = ${value};\n`;
    if ('kind' in source) return set(this.nameOf(source));
    const { module, value } = source;
    if (module !== this.module) return set(this.nameOf(module) + key);
    if (typeof value === 'string') return set(value);
    const link = value.type === 'ExportSpecifier' && this.part.links.get(value);
    if (link) return set(this.#read(link, value));
    return module.parentOf(value)?.type === 'AssignmentExpression' ? '' : set(this.#code(value));
  }

  #read(source: Input | UserModule, specifier: AnyNode): string {
    const name = source instanceof UserModule ? importedName(specifier) : undefined;
    return this.nameOf(source) + (name === undefined ? '' : `[${JSON.stringify(name)}]`);
  }

  /** The user's own text, with what it requires put in. */
  #code(node: AnyNode): string {
    return [...this.part.links]
      .filter(([{ start, end }]) => node.start <= start && end <= node.end)
      .sort(([a], [b]) => b.start - a.start)
      .reduce(
        (text, [{ start, end }, source]) =>
          text.slice(0, start - node.start) + this.nameOf(source) + text.slice(end - node.start),
        this.module.textOf(node),
      )
      .replace(/^module\.exports\./, 'exports.');
  }
}

function isOwnName(declaration: AnyNode, name: string): boolean {
  if (declaration.type === 'FunctionDeclaration') return declaration.id?.name === name;
  return /Declarator$|Specifier$|^ClassDeclaration$/.test(declaration.type);
}
