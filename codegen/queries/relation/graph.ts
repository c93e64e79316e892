import { holdsKind } from '../../types/data-type.js';
import type { From, Select } from './table.js';

export function inputsOf(table: From): readonly From[] {
  switch (table.kind) {
    case 'source':
      return [];
    case 'select':
    case 'node':
      return [table.from];
    case 'join':
      return [table.left, table.right];
    case 'set':
    case 'view':
      return table.inputs;
    case 'explode':
      return [table.input];
  }
}

/** Every table of a query, each after those that it reads. A loop, since a chain may be long. */
export function tablesOf(root: Select): From[] {
  const [entered, done] = [new Set<From>(), new Set<From>()];
  const stack: From[] = [root];
  for (let table = stack.at(-1); table; table = stack.at(-1)) {
    if (entered.has(table)) {
      done.add(table);
      stack.pop();
      continue;
    }
    entered.add(table);
    for (const input of inputsOf(table).toReversed()) if (!entered.has(input)) stack.push(input);
  }
  return [...done];
}

/** Whether some of a query's types are placeholders, because no row showed a function's result. */
export function lacksTypes(root: Select): boolean {
  return tablesOf(root).some(table =>
    table.kind === 'node'
      ? table.functions.some(({ output }) => holdsKind(output.type, 'null'))
      : table.kind === 'view' && table.lacksTypes,
  );
}

/** The tables that have no name in the SQL, because they are written out where they are read. */
export function inlineTables(root: Select, tables: readonly From[]): Set<From> {
  const inlineAt = (table: From): readonly From[] => {
    if (table.kind === 'join' || table.kind === 'explode') return [table];
    return table.kind === 'set' || table.kind === 'view' ? table.inputs : [];
  };
  return new Set([root, ...tables.flatMap(inlineAt)]);
}

/** How often each table is read. `passes` says how often a table reads each of its inputs. */
export function countReaders(
  tables: readonly From[],
  inline: ReadonlySet<From>,
  passes: (table: From) => number = () => 1,
): Map<From, number> {
  const readers = new Map<From, number>();
  for (const table of tables.toReversed()) {
    const copies = passes(table) * (inline.has(table) ? (readers.get(table) ?? 1) : 1);
    for (const input of inputsOf(table)) readers.set(input, (readers.get(input) ?? 0) + copies);
  }
  return readers;
}
