import { TypesparkError, type ErrorSite } from '../../errors/typespark-error.js';
import { columnNameOf } from '../../expressions/primitives/map-scalars.js';
import { leavesOf } from '../../expressions/translate/shape.js';
import type { Data } from '../../expressions/translate/value.js';
import { holdsKind } from '../../types/data-type.js';

/** Spark cannot compare maps, and says so in terms of SQL that the user never wrote. */
export function requireComparable(data: Data, method: string, site?: ErrorSite): void {
  const leaf = leavesOf(data).find(({ type }) => holdsKind(type, 'map'));
  if (!leaf) return;
  const name = leaf.column?.property ?? columnNameOf(leaf);
  throw new TypesparkError(
    'UNSUPPORTED_TYPE',
    `\`${method}\` compares values, and ${name === undefined ? 'one of them' : `\`${name}\``} holds ` +
      'a Map, which Spark cannot compare. Leave it out, or compare something made from it, such ' +
      'as `JSON.stringify([...map].sort())`.',
    { site },
  );
}
