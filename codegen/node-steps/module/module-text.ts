import type { CapturedFunction, CapturedImport } from '../../analysis/captured.js';
import type { SourceLocation } from '../../errors/typespark-error.js';
import { getOrInsert } from '../../support/memoize.js';
import { factoryText, type TextSpan } from './factory-text.js';
import { ImportsText } from './imports-text.js';
import { MISSING_VALUES_NAME } from './missing-value-edits.js';

/** Collects the code of a closure module. Equal functions and imports are written once. */
export class ModuleText {
  readonly #factories = new Map<string, { position: number; pieces: TextSpan[] }>();
  readonly #imports = new ImportsText();

  /** `asWritten` leaves all functions as their source has them, as it always does a package's. */
  constructor(private readonly asWritten = false) {}

  /** The position of the factory that makes this function. */
  factory(fn: CapturedFunction): number {
    const pieces = factoryText(fn, this.asWritten || fn.package !== undefined);
    const position = this.#factories.size;
    return getOrInsert(this.#factories, textOf(pieces), () => ({ position, pieces })).position;
  }

  /** The position of an export. */
  import(value: CapturedImport): number {
    return this.#imports.add(value);
  }

  finish(): { text: string; locate: (line: number, column: number) => SourceLocation | undefined } {
    const { head, list } = this.#imports.finish();
    const asksWhatIsMissing = [...this.#factories.keys()].some(text =>
      text.includes(`${MISSING_VALUES_NAME}.`),
    );
    const pieces: TextSpan[] = [
      {
        text: `${head}export default {\nimports: [${list}],\nfactories: [\n`,
      },
      ...[...this.#factories.values()].flatMap(factory => [...factory.pieces, { text: ',\n' }]),
      { text: `],\nasksWhatIsMissing: ${asksWhatIsMissing} };\n` },
    ];
    const text = textOf(pieces);
    return { text, locate: (line, column) => locateIn(pieces, offsetOf(text, line, column)) };
  }
}

function textOf(pieces: readonly TextSpan[]): string {
  return pieces.map(({ text }) => text).join('');
}

function offsetOf(text: string, line: number, column: number): number {
  const above = text.split(/(?<=\r\n|\r(?!\n)|[\n\u2028\u2029])/, line - 1);
  return above.join('').length + column - 1;
}

function locateIn(pieces: readonly TextSpan[], offset: number): SourceLocation | undefined {
  let left = offset;
  for (const { text, from } of pieces) {
    if (left < text.length)
      return from && (from.fn.locate?.(from.offset + left) ?? from.fn.location);
    left -= text.length;
  }
  return undefined;
}
