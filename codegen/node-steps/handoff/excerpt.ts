import type { AnyNode } from 'acorn';
import type { Captured, CapturedFunction } from '../../analysis/captured.js';
import { compose } from '../../analysis/compose.js';
import type { TextRange } from '../../errors/typespark-error.js';
import { parseFunction } from '../../syntax/parse-function.js';

/** Text of ours, or a stretch of the user's function. */
export type ExcerptPart = string | TextRange;

export interface Replacement extends TextRange {
  readonly text: string;
}

/** A stretch of the user's function, with the replacements that fall inside it. */
export function copyOf(
  { start, end }: TextRange,
  replacements: readonly Replacement[],
): ExcerptPart[] {
  const inside = replacements
    .filter(each => each.start >= start && each.end <= end)
    .sort((a, b) => a.start - b.start);
  const pieces = inside.flatMap((each, index) => [
    { start: inside[index - 1]?.end ?? start, end: each.start },
    each.text,
  ]);
  return [...pieces, { start: inside.at(-1)?.end ?? start, end }];
}

/** Some nodes as one expression, with a block as a function that is called at once. */
export function conjunctionOf(
  nodes: readonly AnyNode[],
  replacements: readonly Replacement[],
): ExcerptPart[] {
  return nodes.flatMap((node, index) => {
    const and = index === 0 ? '' : ' && ';
    if (node.type !== 'BlockStatement') return [`${and}(`, ...copyOf(node, replacements), ')'];
    // It may be only the tail of a block, so its own range will not do.
    const range = { start: node.body[0]?.start ?? 0, end: node.body.at(-1)?.end ?? 0 };
    return [`${and}(() => { `, ...copyOf(range, replacements), ' })()'];
  });
}

/**
 * A function made of pieces of another. It sees what that one sees, and `constants` besides, and an
 * error in it points to where the user wrote that piece.
 */
export function excerpt(
  origin: CapturedFunction,
  pieces: readonly ExcerptPart[],
  constants: ReadonlyMap<string, Captured>,
): CapturedFunction {
  const { text } = parseFunction(origin.source);
  const textOf = (piece: ExcerptPart): string =>
    typeof piece === 'string' ? piece : text.slice(piece.start, piece.end);

  const originalOffset = (offset: number): number => {
    let rest = offset;
    for (const piece of pieces) {
      const { length } = textOf(piece);
      if (rest < length) return typeof piece === 'string' ? 0 : piece.start + rest;
      rest -= length;
    }
    return 0;
  };

  const fn = compose(pieces.map(textOf).join(''), constants, origin);
  // A spread would read `location`, which may be slow.
  return Object.assign(fn, {
    variables: new Map([...origin.variables, ...fn.variables]),
    bindings: new Map([...(origin.bindings ?? []), ...(fn.bindings ?? [])]),
    thisValue: origin.thisValue,
    superValue: origin.superValue,
    locate: (offset: number) => origin.locate?.(originalOffset(offset)),
  });
}
