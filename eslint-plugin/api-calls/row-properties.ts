import type ts from 'typescript';
import type { TypedFile } from '../program/typed-file.js';
import {
  alternativesOf,
  dataPropertiesOf,
  lineageOf,
  primitiveNameOf,
  typeArgumentsOf,
} from '../program/types.js';
import { libraryCalls, type LibraryCall } from './library-calls.js';
import { SOURCES } from './vocabulary.js';

/** A generic type can unfold into new types for ever. */
const MOST_TYPES = 2000;

/** Each call that reads or pushes rows in which some type is found, with the paths to it. */
export function sourcesWith(
  isWanted: (type: ts.Type) => boolean,
  file: TypedFile,
): { call: LibraryCall; paths: string[] }[] {
  const { checker } = file;
  return libraryCalls(file).flatMap(call => {
    if (!SOURCES.includes(call.name.text) || !['Spark', 'Reader'].includes(call.owner)) return [];
    const [query] = alternativesOf(checker.getTypeAtLocation(call.node), checker);
    const [row] = query ? typeArgumentsOf(query, checker) : [];
    const paths = row ? pathsTo(isWanted, row, file) : [];
    return paths.length > 0 ? [{ call, paths }] : [];
  });
}

function pathsTo(isWanted: (type: ts.Type) => boolean, row: ts.Type, file: TypedFile): string[] {
  const paths = new Set<string>();
  const queue = [{ type: row, path: '', around: [] as ts.Type[] }];
  for (const { type: union, path, around } of queue) {
    for (const type of alternativesOf(union, file.checker)) {
      if (isWanted(type)) {
        paths.add(path.replace(/^\./, '') || 'the row itself');
      } else if (!around.includes(type) && queue.length < MOST_TYPES) {
        for (const [step, part] of partsOf(type, file)) {
          queue.push({ type: part, path: path + step, around: [...around, type] });
        }
      }
    }
  }
  return [...paths];
}

function partsOf(type: ts.Type, file: TypedFile): (readonly [step: string, type: ts.Type])[] {
  const { checker } = file;
  if (primitiveNameOf(type)) return [];
  const isBuiltIn = lineageOf(type, 'platform', file).some(name => !name.startsWith('__'));
  if (isBuiltIn || checker.isTupleType(type)) {
    return typeArgumentsOf(type, checker).map(item => ['[]', item]);
  }
  return [
    ...dataPropertiesOf(type).map(
      property => [`.${property.name}`, checker.getTypeOfSymbol(property)] as const,
    ),
    ...checker.getIndexInfosOfType(type).map(index => ['[]', index.type] as const),
  ];
}
