import type { Captured } from '../../codegen/analysis/captured.js';
import { lineageOf, typeArgumentsOf } from '../program/types.js';
import ts from '../program/typescript.cjs';
import type { Definition } from './definition.js';
import type { Definitions } from './definitions.js';

export interface StaticCollection {
  readonly node: Captured;
  /** Captures what it holds. This comes after it has a node, since they may lead back to it. */
  readonly fill: (capture: (item: Definition) => Captured) => void;
}

/** An array, Set or Map. It holds what its literal lists, or else one item of the right type. */
export function collectionOf(
  definition: Definition,
  type: ts.Type,
  definitions: Definitions,
): StaticCollection | undefined {
  const { file } = definitions;
  const names = lineageOf(type, 'platform', file);
  const lineage = names.map(name => name.replace(/^(Readonly|Weak)/, ''));
  const weak = names.some(name => name.startsWith('Weak'));
  const part = (partType: ts.Type | undefined, index: number): Definition =>
    definitions.part(definition, `[${index}]`, partType ?? file.checker.getAnyType());
  const parts = typeArgumentsOf(type, file.checker);

  if (lineage.includes('Map')) {
    const entries: [Captured, Captured][] = [];
    return {
      node: { kind: 'map', entries, weak },
      fill: capture => entries.push([capture(part(parts[0], 0)), capture(part(parts[1], 1))]),
    };
  }
  if (lineage.includes('Set')) return listOf({ kind: 'set', weak }, [part(parts[0], 0)]);
  if (!file.checker.isArrayLikeType(type)) return undefined;

  const { node } = definition;
  const listed = node && ts.isArrayLiteralExpression(node) ? node.elements : [];
  const itemTypes = file.checker.isTupleType(type) ? parts : [type.getNumberIndexType()];
  const isListed = listed.length > 0 && !listed.some(ts.isSpreadElement);
  const items = isListed ? listed.map(item => definitions.of(item)) : itemTypes.map(part);
  return listOf({ kind: 'array' }, items);
}

function listOf(
  head: { kind: 'array' } | { kind: 'set'; weak: boolean },
  held: readonly Definition[],
): StaticCollection {
  const items: Captured[] = [];
  return {
    node: { ...head, items },
    fill(capture) {
      for (const item of held) items.push(capture(item));
    },
  };
}
