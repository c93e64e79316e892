import type * as TypeScriptPlugin from '@sveltejs/acorn-typescript';
import { Parser, type AnyNode, type Comment, type Options } from 'acorn';
import { createRequire } from 'node:module';
import { getOrInsert, memoize } from '../../../codegen/support/memoize.js';
import { childrenOf } from '../../../codegen/syntax/children.js';
import type { Point } from './source-map.js';

const OPTIONS: Options = {
  ecmaVersion: 'latest',
  locations: true,
  allowImportExportEverywhere: true,
  allowReturnOutsideFunction: true,
  allowAwaitOutsideFunction: true,
  checkPrivateFields: false,
};

const files = new Map<string, OriginalFile | undefined>();

/** A file as the user wrote it. It is parsed because a source map does not say where code ends. */
export class OriginalFile {
  readonly #comments: Comment[] = [];
  readonly #root: AnyNode;

  /** Nothing for a file that is not TypeScript or JavaScript. */
  static parse(text: string, name: string): OriginalFile | undefined {
    return getOrInsert(files, text, () => {
      try {
        return new OriginalFile(text, !/\.[cm]?ts$/.test(name));
      } catch {
        // The compiled text is quoted instead, which is better than hiding the error behind this one.
        return undefined;
      }
    });
  }

  private constructor(
    private readonly text: string,
    jsx: boolean,
  ) {
    this.#root = parserFor(jsx).parse(text, { ...OPTIONS, onComment: this.#comments });
  }

  /** The nodes that hold all of these points, innermost first. */
  nodesAround(points: readonly Point[]): AnyNode[] {
    const nodes: AnyNode[] = [];
    for (let node: AnyNode | undefined = this.#root; node;) {
      nodes.unshift(node);
      node = childrenOf(node).find(child => points.every(point => holds(child, point)));
    }
    return nodes;
  }

  /** A node's code without its comments, which on one line would seem to run on. */
  codeOf({ start, end }: AnyNode): string {
    const inside = this.#comments.filter(comment => comment.start >= start && comment.end <= end);
    return [...inside, { start: end }]
      .map((next, index) => this.text.slice(inside[index - 1]?.end ?? start, next.start))
      .join(' ');
  }
}

/** Loaded late, since a program whose queries are all SQL and never fail has no use for it. */
const parserFor = memoize((jsx: boolean): typeof Parser => {
  const require = createRequire(import.meta.url);
  const { tsPlugin } = require('@sveltejs/acorn-typescript') as typeof TypeScriptPlugin;
  return Parser.extend(tsPlugin({ jsx }));
});

function holds({ loc }: AnyNode, { line, column }: Point): boolean {
  if (!loc) return false;
  const after = (edge: Point): number => line + 1 - edge.line || column - edge.column;
  return after(loc.start) >= 0 && after(loc.end) < 0;
}
