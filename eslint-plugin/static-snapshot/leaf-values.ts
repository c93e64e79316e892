import type { Captured, Primitive } from '../../codegen/analysis/captured.js';
import { slotOfType } from '../api-calls/slot-of-type.js';
import { QUERY_TYPES } from '../api-calls/vocabulary.js';
import type { TypedFile } from '../program/typed-file.js';
import {
  alternativesOf,
  isLibraryType,
  lineageOf,
  primitiveNameOf,
  typeArgumentsOf,
} from '../program/types.js';
import ts from '../program/typescript.cjs';
import { isProcess, type Definition } from './definition.js';
import type { Definitions } from './definitions.js';

/** Whether code translates seldom depends on more than the type of a value that it uses. */
const PLACEHOLDERS = { string: 'a', number: 1, bigint: 1n, boolean: true } as const;

/** The types whose values cannot leave the process, each with what the runtime calls them. */
const UNUSABLE = {
  typespark: {
    Spark: 'a Spark session',
    Reader: 'a Spark session',
    ...Object.fromEntries([...QUERY_TYPES, 'Merge'].map(name => [name, 'a query'])),
  },
  platform: {
    Promise: 'a promise',
    Socket: 'a socket',
    Server: 'a server',
    Stream: 'a stream',
    Generator: 'a running generator',
    ProcessEnv: 'the environment',
  },
} as const;

const CONSTANTS = new Map([
  ['undefined', undefined],
  ['NaN', NaN],
  ['Infinity', Infinity],
]);

/** What every Node process has, and so is not copied. */
export function globalValue(definition: Definition): Captured | undefined {
  const { kind, path = [] } = definition.foreign ?? {};
  if (isProcess(definition) || (kind !== 'global' && path[0] !== 'process')) return undefined;
  const name = path.join('.');
  return CONSTANTS.has(name)
    ? { kind: 'primitive', value: CONSTANTS.get(name) }
    : { kind: 'global', path };
}

/** What typespark offers to lambdas, and the schemas made with `t`. These are never copied. */
export function libraryValue({ type, foreign }: Definition, file: TypedFile): Captured | undefined {
  const named = { kind: 'import', module: 'typespark', isLibrary: true } as const;
  if (foreign?.isLibrary) return { ...named, path: foreign.path };
  if (!isLibraryType(type, 'Schema', file)) return undefined;
  const [described] = typeArgumentsOf(type, file.checker);
  return { ...named, path: ['Schema'], schema: () => slotOfType(described, file) };
}

/** The value of a definition that has no parts to follow. `path` is how a lambda reaches it. */
export function leafValue(
  definition: Definition,
  path: string,
  definitions: Definitions,
): Captured | undefined {
  const { file } = definitions;
  const alternatives = alternativesOf(definition.type, file.checker);
  const [type] = alternatives;
  if (!type) return { kind: 'primitive', value: undefined };
  const value = primitiveOf(definition, file);
  if (value !== undefined) return { kind: 'primitive', value };

  const [what, ...others] = alternatives.map(alternative => unusableName(alternative, file));
  // A copy such as `{ ...process.env }` may keep the type, but is a plain object.
  const isCopy = definition.node && ts.isObjectLiteralExpression(definition.node);
  if (what && others.every(Boolean) && !isCopy) return { kind: 'unusable', what, path };
  if (isLibraryType(type, 'Broadcast', file)) return { kind: 'broadcast', id: path };

  const lineage = lineageOf(type, 'platform', file);
  if (lineage.includes('Date')) return { kind: 'date', time: 0 };
  if (lineage.includes('RegExp')) return { kind: 'regexp', ...patternOf(definition, definitions) };
  return lineage.includes('Uint8Array')
    ? { kind: 'bytes', className: 'Uint8Array', bytes: new Uint8Array(1) }
    : undefined;
}

function primitiveOf({ type, node }: Definition, { checker }: TypedFile): Primitive {
  const [declared] = alternativesOf(type, checker);
  const name = declared && primitiveNameOf(declared);
  if (!name) return undefined;
  const [exact = declared] = node ? alternativesOf(checker.getTypeAtLocation(node), checker) : [];
  if (exact.isStringLiteral() || exact.isNumberLiteral()) return exact.value;
  return node?.kind === ts.SyntaxKind.FalseKeyword ? false : PLACEHOLDERS[name];
}

function unusableName(type: ts.Type, file: TypedFile): string | undefined {
  for (const owner of ['typespark', 'platform'] as const) {
    const lineage = lineageOf(type, owner, file);
    const found = Object.entries(UNUSABLE[owner]).find(([name]) => lineage.includes(name));
    if (found) return found[1];
  }
  return undefined;
}

function patternOf(
  { node }: Definition,
  definitions: Definitions,
): { source: string; flags: string } {
  if (node && ts.isRegularExpressionLiteral(node)) {
    const end = node.text.lastIndexOf('/');
    return { source: node.text.slice(1, end), flags: node.text.slice(end + 1) };
  }
  const args = node && ts.isNewExpression(node) ? (node.arguments ?? []) : [];
  const [source, flags] = args.map(arg => primitiveOf(definitions.of(arg), definitions.file));
  return {
    source: String(source ?? PLACEHOLDERS.string),
    flags: String(flags ?? '').replace(/[^dgimsuvy]/g, ''),
  };
}
