import { readFileSync } from 'node:fs';
import type { Debugger } from 'node:inspector';
import { SourceMap, type SourceMapPayload } from 'node:module';
import { isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { SourceLocation } from '../../codegen/errors/typespark-error.js';
import { constructorOf } from '../../codegen/syntax/function-node.js';
import { parseFunction } from '../../codegen/syntax/parse-function.js';
import { scriptOf, type Script } from './debugger.js';

interface LoadedMap {
  readonly map: SourceMap;
  /** What its sources are relative to. */
  readonly base: URL;
}

const maps = new WeakMap<Script, LoadedMap | undefined>();

/** The file that a script's URL names, if it names one. */
export function fileOf(url: string): string | undefined {
  if (url.startsWith('file:')) return fileURLToPath(url);
  return isAbsolute(url) ? url : undefined;
}

/** Where the user wrote a character of a function that V8 places at `position`. */
export function locate(
  source: string,
  position: Debugger.Location,
  offset: number,
): SourceLocation | undefined {
  const script = scriptOf(position.scriptId);
  const file = fileOf(script.url);
  if (file === undefined) return undefined;

  const anchor = lineAndColumn(source, anchorOf(source));
  const target = lineAndColumn(source, offset);
  const line = position.lineNumber + target.line - anchor.line;
  const shift = target.line === anchor.line ? (position.columnNumber ?? 0) - anchor.column : 0;
  const column = target.column + shift;

  if (!maps.has(script)) maps.set(script, loadMap(script, file));
  const loaded = maps.get(script);
  const entry = loaded?.map.findEntry(line, column);
  if (!loaded || !entry || !('originalSource' in entry)) {
    return { file, line: line + 1, column: column + 1 };
  }
  const { originalSource, originalLine, originalColumn } = entry;
  return {
    file:
      fileOf(originalSource) ?? fileOf(new URL(originalSource, loaded.base).href) ?? originalSource,
    line: originalLine + 1,
    column: originalColumn + 1,
  };
}

/** V8 places a function at its parameters, and a class at those of its constructor. */
function anchorOf(source: string): number {
  const { node, method, text } = parseFunction(source);
  if (method) return node.start;
  if (node.type === 'FunctionExpression') return text.indexOf('(');
  return node.type === 'ClassExpression' ? (constructorOf(node)?.start ?? 0) : 0;
}

function lineAndColumn(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length - 1, column: lines.at(-1)?.length ?? 0 };
}

function loadMap({ sourceMapUrl }: Script, file: string): LoadedMap | undefined {
  if (!sourceMapUrl) return undefined;
  const inline = /^data:[^,]*;base64,/.exec(sourceMapUrl);
  try {
    const base = inline ? pathToFileURL(file) : new URL(sourceMapUrl, pathToFileURL(file));
    const json = inline
      ? Buffer.from(sourceMapUrl.slice(inline[0].length), 'base64')
      : readFileSync(base);
    return { map: new SourceMap(JSON.parse(json.toString()) as SourceMapPayload), base };
  } catch {
    // A missing or broken map leaves the place in the compiled file, which still helps.
    return undefined;
  }
}
