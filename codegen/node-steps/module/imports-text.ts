import type { CapturedImport, ModuleFile, PackageSetUp } from '../../analysis/captured.js';
import { TypesparkError } from '../../errors/typespark-error.js';
import { getOrInsert } from '../../support/memoize.js';

const INTERNALS = '// internals: ';

/** The name under which the bundler is to export a constant that a package keeps to itself. */
export function internalExport(name: string): string {
  return `$$${name}`;
}

/** For each file of a package, the constants that a closure module needs it to export. */
export function internalsNeededBy(text: string): Record<string, string[]> {
  const json = text.startsWith(INTERNALS) ? text.slice(INTERNALS.length, text.indexOf('\n')) : '{}';
  return JSON.parse(json) as Record<string, string[]>;
}

/** The part of a closure module that loads packages, sets them up and names their exports. */
export class ImportsText {
  readonly #exports: string[] = [];
  readonly #modules: string[] = [];
  readonly #internals = new Map<string, string[]>();
  readonly #setUps = new Map<string, PackageSetUp>();

  /** The position of an export. Naming it in the text lets the bundler drop the others. */
  add(value: CapturedImport): number {
    for (const setUp of value.setUps ?? []) this.#note(setUp);
    return positionIn(this.#exports, this.#read(value));
  }

  /** The statements that come first, and the items of the array of exports. */
  finish(): { readonly head: string; readonly list: string } {
    const setUps = [...this.#setUps.values()];
    const loads = setUps.flatMap(({ loads }) => loads);
    const runs = setUps
      .flatMap(({ statements }) => statements ?? [])
      .map(({ code, inputs }) => `(${code})(${inputs.map(input => this.#read(input)).join()});\n`);
    for (const kept of setUps.flatMap(({ keeps }) => keeps)) this.add(kept);

    const internals = JSON.stringify(Object.fromEntries(this.#internals));
    const head = [
      this.#internals.size > 0 ? `${INTERNALS}${internals}\n` : '',
      ...loads.map(loadStatement),
      ...this.#modules.map((statement, index) =>
        statement.replace('NAME', () => `$$module${index}`),
      ),
      ...runs,
    ];
    return { head: head.join(''), list: this.#exports.join(', ') };
  }

  /** One process has one copy of a package, which cannot be set up in two ways. */
  #note(setUp: PackageSetUp): void {
    const other = this.#setUps.get(setUp.folder);
    if (other && other.statements?.code !== setUp.statements?.code) {
      throw new TypesparkError(
        'NOT_SHIPPABLE',
        `The set-up of the package ${setUp.name} changed between two lambdas of this query, which ` +
          'share one copy of it on the cluster. Set it up before both, or give each its own ' +
          'configured object with `perTask`.',
      );
    }
    // Between two lambdas the program may have loaded more.
    if (!other || other.loads.length < setUp.loads.length) this.#setUps.set(setUp.folder, setUp);
  }

  #read({ module, path, commonJs, internal }: CapturedImport): string {
    const specifier = JSON.stringify(module);
    const clause = module.startsWith('node:') ? 'NAME' : '* as NAME';
    const root = commonJs
      ? `require(${specifier})`
      : `$$module${positionIn(this.#modules, `import ${clause} from ${specifier};\n`)}`;
    const steps = internal === undefined ? path : [this.#expose(module, internal), ...path];
    return root + steps.map(name => `[${JSON.stringify(name)}]`).join('');
  }

  #expose(module: string, name: string): string {
    const names = getOrInsert(this.#internals, module, () => []);
    positionIn(names, name);
    return internalExport(name);
  }
}

function loadStatement({ module, commonJs }: ModuleFile): string {
  return commonJs ? `require(${JSON.stringify(module)});\n` : `import ${JSON.stringify(module)};\n`;
}

function positionIn(list: string[], item: string): number {
  return list.includes(item) ? list.indexOf(item) : list.push(item) - 1;
}
