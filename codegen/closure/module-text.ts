import type { CapturedFunction, CapturedImport } from '../capture/captured.js';
import type { SourceLocation } from '../errors/typespark-error.js';
import { factoryText, type Piece } from './factory-text.js';
import { MISSING } from './missing-value-edits.js';

/** Collects the code of a closure module. Equal functions and imports are written once. */
export class ModuleText {
  readonly #factories = new Map<string, Piece[]>();
  readonly #positions = new Map<string, number>();
  readonly #imports: string[] = [];
  readonly #modules: string[] = [];

  /** The position of the factory that makes this function. */
  factory(fn: CapturedFunction): number {
    const pieces = factoryText(fn);
    const text = textOf(pieces);
    if (!this.#factories.has(text)) {
      this.#positions.set(text, this.#factories.size);
      this.#factories.set(text, pieces);
    }
    return this.#positions.get(text) ?? 0;
  }

  /** The position of an export. Naming it in the text lets the bundler drop the others. */
  import({ module, path, commonJs }: CapturedImport): number {
    const specifier = JSON.stringify(module);
    const clause = module.startsWith('node:') ? 'NAME' : '* as NAME';
    const root = commonJs
      ? `require(${specifier})`
      : `$$module${positionIn(this.#modules, `import ${clause} from ${specifier};\n`)}`;
    return positionIn(this.#imports, root + path.map(name => `[${JSON.stringify(name)}]`).join(''));
  }

  finish(): { text: string; locate: (line: number, column: number) => SourceLocation | undefined } {
    const statements = this.#modules.map((statement, index) =>
      statement.replace('NAME', () => `$$module${index}`),
    );
    const asksWhatIsMissing = [...this.#factories.keys()].some(text =>
      text.includes(`${MISSING}.`),
    );
    const pieces: Piece[] = [
      {
        text: `${statements.join('')}export default {\nimports: [${this.#imports.join(', ')}],\nfactories: [\n`,
      },
      ...[...this.#factories.values()].flatMap(factory => [...factory, { text: ',\n' }]),
      { text: `],\nasksWhatIsMissing: ${asksWhatIsMissing} };\n` },
    ];
    const text = textOf(pieces);
    return { text, locate: (line, column) => locateIn(pieces, offsetOf(text, line, column)) };
  }
}

function textOf(pieces: readonly Piece[]): string {
  return pieces.map(({ text }) => text).join('');
}

function positionIn(list: string[], item: string): number {
  return list.includes(item) ? list.indexOf(item) : list.push(item) - 1;
}

function offsetOf(text: string, line: number, column: number): number {
  const above = text.split(/(?<=\r\n|\r(?!\n)|[\n\u2028\u2029])/, line - 1);
  return above.join('').length + column - 1;
}

function locateIn(pieces: readonly Piece[], offset: number): SourceLocation | undefined {
  let left = offset;
  for (const { text, from } of pieces) {
    if (left < text.length)
      return from && (from.fn.locate?.(from.offset + left) ?? from.fn.location);
    left -= text.length;
  }
  return undefined;
}
