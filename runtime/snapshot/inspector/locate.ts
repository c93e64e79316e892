import type { AnyNode } from 'acorn';
import type { Debugger } from 'node:inspector';
import { usesOf } from '../../../codegen/analysis/uses.js';
import type { SourceLocation, TextRange } from '../../../codegen/errors/typespark-error.js';
import { descendantsOf } from '../../../codegen/syntax/children.js';
import type { FunctionNode } from '../../../codegen/syntax/function-node.js';
import { constructorOf, isFunctionNode } from '../../../codegen/syntax/function-node.js';
import { parseFunction } from '../../../codegen/syntax/parse-function.js';
import { scriptOf } from './debugger.js';
import { OriginalFile } from './original-file.js';
import { fileOf, mapOf, type Mapping, type Point } from './source-map.js';

/** A compiled function, and where V8 places it in its script. */
export interface Placed {
  readonly source: string;
  readonly position: Debugger.Location;
}

/** Where the user wrote the character at this offset in a function. */
export function locate(fn: Placed, offset: number): SourceLocation | undefined {
  const script = scriptOf(fn.position.scriptId);
  const file = fileOf(script.url);
  if (file === undefined) return undefined;

  const point = pointOf(fn, offset);
  const map = mapOf(script);
  const nearest = map?.mappingAt(point);
  // Not every compiler maps a function's first token, and what precedes it may be lines away.
  const isInside = nearest && !isBefore(nearest.compiled, pointOf(fn, 0));
  const mapping = isInside ? nearest : (firstMapping(fn) ?? nearest);
  const { line, column } = mapping?.original ?? point;
  return {
    file: map && mapping ? map.fileOf(mapping.source) : file,
    line: line + 1,
    column: column + 1,
  };
}

/**
 * What the user wrote for a function, or for one node of its syntax. Nothing if it has no source map,
 * or if the map leads to other code.
 */
export function originalCode(fn: Placed, range?: TextRange): string | undefined {
  const first = firstMapping(fn);
  const text = first && mapOf(scriptOf(fn.position.scriptId))?.textOf(first.source);
  const file = first && text !== undefined && OriginalFile.parse(text, first.source);
  if (!file) return undefined;

  const whole = functionAmong(file.nodesAround([first.original]), fn.source, file);
  if (!whole || !range) return whole && file.codeOf(whole);

  const compiled = [...descendantsOf(parseFunction(fn.source).node)].find(
    ({ start, end }) => start === range.start && end === range.end,
  );
  if (!compiled) return undefined;
  const points = [...mappingsIn(fn, compiled)].map(({ original }) => original);
  const around = points.length > 0 ? file.nodesAround(points) : [];
  const inside = around.slice(0, around.indexOf(whole) + 1);
  // In `count++` only the name may be mapped, while `import_a.b` was a name and nothing more.
  const [innermost] = inside;
  const part = isReference(compiled)
    ? innermost && isReference(innermost) && innermost
    : inside.find(({ type }) => type === compiled.type);
  return part ? file.codeOf(part) : undefined;
}

/** The innermost function or method, if it has the parameters of the compiled one and their uses. */
function functionAmong(
  nodes: readonly AnyNode[],
  source: string,
  file: OriginalFile,
): AnyNode | undefined {
  const { node: compiled, method } = parseFunction(source);
  const functionIn = method ? methodValue : asFunction;
  // tsc maps the start of an exported function to `export`.
  const found = nodes
    .map((node): AnyNode => ('declaration' in node ? (node.declaration ?? node) : node))
    .find(functionIn);
  const original = found && functionIn(found);
  if (!original || !isFunctionNode(compiled)) return undefined;

  const parameters = original.params.filter(each => !('name' in each && each.name === 'this'));
  const code = file.codeOf(original);
  const fits =
    parameters.length === compiled.params.length &&
    usesOf(source).every(
      ({ root, path }) => root.kind !== 'parameter' || path.every(name => code.includes(name)),
    );
  return fits ? found : undefined;
}

/** Some of TypeScript's types have parameters too. */
function asFunction(node: AnyNode): FunctionNode | undefined {
  return isFunctionNode(node) && 'body' in node ? node : undefined;
}

function methodValue(node: AnyNode): FunctionNode | undefined {
  const isMember = node.type === 'MethodDefinition' || node.type === 'Property';
  return isMember ? asFunction(node.value) : undefined;
}

function isReference({ type }: AnyNode): boolean {
  return type === 'Identifier' || type === 'MemberExpression' || type === 'ThisExpression';
}

function firstMapping(fn: Placed): Mapping | undefined {
  const { node, method } = parseFunction(fn.source);
  const [first] = mappingsIn(fn, method ?? node);
  return first;
}

/** The mappings that lie within a node, for each node under it, parents first. */
function* mappingsIn(fn: Placed, root: AnyNode): Generator<Mapping, undefined> {
  const map = mapOf(scriptOf(fn.position.scriptId));
  if (!map) return;
  const start = pointOf(fn, root.start);
  const offsets = [...descendantsOf(root)].map(node => node.start).sort((a, b) => a - b);
  for (const offset of offsets) {
    const mapping = map.mappingAt(pointOf(fn, offset));
    if (mapping && !isBefore(mapping.compiled, start)) yield mapping;
  }
}

function isBefore(a: Point, b: Point): boolean {
  return (a.line - b.line || a.column - b.column) < 0;
}

/** Where in its script a function has the character at this offset. */
function pointOf({ source, position }: Placed, offset: number): Point {
  const anchor = lineAndColumn(source, anchorOf(source));
  const target = lineAndColumn(source, offset);
  const shift = target.line === anchor.line ? (position.columnNumber ?? 0) - anchor.column : 0;
  return { line: position.lineNumber + target.line - anchor.line, column: target.column + shift };
}

/** V8 places a function at its parameters, and a class at those of its constructor. */
function anchorOf(source: string): number {
  const { node, method, text } = parseFunction(source);
  if (method) return node.start;
  if (node.type === 'FunctionExpression') return text.indexOf('(');
  return node.type === 'ClassExpression' ? (constructorOf(node)?.start ?? 0) : 0;
}

function lineAndColumn(text: string, offset: number): Point {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length - 1, column: lines.at(-1)?.length ?? 0 };
}
