import { readFileSync, statSync } from 'node:fs';
import { SourceMap, type SourceMapPayload } from 'node:module';
import { isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { memoize } from '../../../codegen/support/memoize.js';
import type { Script } from './debugger.js';

/** A place in a text. Both count from 0. */
export interface Point {
  readonly line: number;
  readonly column: number;
}

/** A place in a script, and where the user wrote what is there. */
export interface Mapping {
  readonly compiled: Point;
  readonly original: Point;
  /** The map's name for the user's file. */
  readonly source: string;
}

/** The file that a script's URL names, if it names one. */
export function fileOf(url: string): string | undefined {
  if (url.startsWith('file:')) return fileURLToPath(url);
  return isAbsolute(url) ? url : undefined;
}

export const mapOf = memoize(loadMap);

/** The source map of one script. */
export class ScriptMap {
  readonly #map: SourceMap;

  constructor(
    private readonly payload: Omit<SourceMapPayload, 'sourcesContent'> & {
      readonly sourcesContent?: readonly (string | null)[];
    },
    private readonly compiledFile: string,
    /** What its sources are relative to. */
    private readonly base: URL,
  ) {
    this.#map = new SourceMap(payload as SourceMapPayload);
  }

  /** The last mapping at or before a place in the script. */
  mappingAt({ line, column }: Point): Mapping | undefined {
    const entry = this.#map.findEntry(line, column);
    if (!('originalSource' in entry) || typeof entry.originalSource !== 'string') return undefined;
    return {
      compiled: { line: entry.generatedLine, column: entry.generatedColumn },
      original: { line: entry.originalLine, column: entry.originalColumn },
      source: entry.originalSource,
    };
  }

  fileOf(source: string): string {
    return fileOf(source) ?? fileOf(new URL(source, this.base).href) ?? source;
  }

  /** The text that was compiled, from the map or from a file that has not changed since. */
  readonly textOf = memoize((source: string): string | undefined => {
    const { sources, sourcesContent } = this.payload;
    const text = sourcesContent?.[sources.indexOf(source)] ?? this.#read(this.fileOf(source));
    return text?.replace(/^\uFEFF/, '');
  });

  #read(file: string): string | undefined {
    try {
      // A loader such as tsx compiles in memory, and the script has the name of its source.
      const compiledAt =
        file === this.compiledFile ? performance.timeOrigin : statSync(this.compiledFile).mtimeMs;
      return statSync(file).mtimeMs <= compiledAt ? readFileSync(file, 'utf8') : undefined;
    } catch {
      // Programs are often deployed without their sources.
      return undefined;
    }
  }
}

function loadMap({ url, sourceMapUrl }: Script): ScriptMap | undefined {
  const file = fileOf(url);
  if (file === undefined || !sourceMapUrl) return undefined;
  const inline = /^data:[^,]*;base64,/.exec(sourceMapUrl);
  try {
    const base = inline ? pathToFileURL(file) : new URL(sourceMapUrl, pathToFileURL(file));
    const json = inline
      ? Buffer.from(sourceMapUrl.slice(inline[0].length), 'base64')
      : readFileSync(base);
    return new ScriptMap(JSON.parse(json.toString()) as SourceMapPayload, file, base);
  } catch {
    // A missing or broken map leaves the place in the compiled file, which still helps.
    return undefined;
  }
}
