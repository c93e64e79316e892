import type { AnyNode } from 'acorn';
import type { CapturedFunction } from '../../analysis/captured.js';
import { TypesparkError, type TextRange } from '../../errors/typespark-error.js';
import { attempt, Untranslatable } from '../../expressions/ir/untranslatable.js';
import type { Scope } from '../../expressions/translate/scope.js';
import type { Data } from '../../expressions/translate/value.js';
import { inferExpression } from '../handoff/infer-result.js';
import { excerptInNode, TEST_RESULT, type Excerpt, type Output } from '../handoff/node-part.js';
import { NO_DECLARATIONS, type Declarations } from './declarations.js';
import { trySql, type Handoff, type LambdaContext } from './lambda-context.js';
import { findSharedObject, joinedPieces, Reads, type Piece, type Read } from './sharing.js';

/** A piece's translation, which counts only if the piece stays in SQL. */
export interface Attempt<T> {
  readonly value: T | Untranslatable;
  readonly inlined: readonly CapturedFunction[];
}

/** A value that is wanted from Node. */
export interface Wanted extends Output, Pick<Handoff, 'result' | 'reason'> {
  /** What it is likely to equal, if not a part of the call's inputs. */
  readonly originals?: Handoff['originals'];
}

/** One lambda while what it returns is divided between SQL and Node. */
export class Cut {
  readonly reads: Reads;

  constructor(
    readonly scope: Scope,
    private readonly context: LambdaContext,
    private readonly declarations: Declarations = NO_DECLARATIONS,
  ) {
    this.reads = new Reads(scope, declarations.statements);
  }

  attempt<T>(translate: () => T): Attempt<T> {
    const { translation } = this.context;
    const count = translation.inlined.length;
    const value = trySql(translation, translate);
    return { value, inlined: translation.inlined.splice(count) };
  }

  keepInSql({ inlined }: Attempt<unknown>): void {
    this.context.translation.inlined.push(...inlined);
  }

  /** The pieces that must run in one call, with each other and with the declarations in Node. */
  joined(pieces: readonly Piece[]): ReadonlyMap<Piece, Read> {
    return joinedPieces([...this.declarations.inNode, ...pieces]);
  }

  /** Declines unless these include every declaration in Node, since even an unread one may throw. */
  requireDeclarations(included: readonly AnyNode[] = []): void {
    const left = this.declarations.inNode.find(({ statement }) => !included.includes(statement));
    if (left) throw left.reason;
  }

  /** Makes one call in Node that computes all of these, in order. It runs only if a value is asked for. */
  call(wanted: readonly Wanted[]): NodeCall {
    const { scope, context } = this;
    const excerpt = attempt(() => excerptInNode(wanted, this.declarations.statements, scope));
    // The whole lambda will go to Node instead, and the lint should still name the original cause.
    if (excerpt instanceof Untranslatable) throw wanted[0]?.reason ?? excerpt;
    this.#requireUnchanged(excerpt);
    const { fn, inputs, declarations } = excerpt;
    const valueOf = (one: Wanted): Data => {
      const { nodes, result, originals = excerpt.originals, reason } = one;
      const item = wanted.length > 1 ? wanted.indexOf(one) : undefined;
      const [lambda, range] = [scope.frame.fn, rangeOf(nodes)];
      return context.toNode({ fn, inputs, item, result, originals, lambda, range, reason });
    };
    return { declarations, valueOf };
  }

  /** Sends to Node all that SQL has not taken: a block, or conditions that must all hold. */
  sendToNode(nodes: readonly [AnyNode, ...AnyNode[]], reason: Untranslatable): Data {
    const { scope } = this;
    const wanted: Wanted = scope.frame.asTest
      ? { before: '!!', nodes, reason, result: TEST_RESULT }
      : { nodes, reason, result: inferExpression(nodes[0], scope) };
    const call = this.call([wanted]);
    this.requireDeclarations(call.declarations);
    return call.valueOf(wanted);
  }

  /** Spark computes an `expr` before Node runs, and would not see what Node does to an object. */
  #requireUnchanged({ userSql }: Excerpt): void {
    for (const { node, usedBefore } of userSql) {
      const given = usedBefore.flatMap(each => this.reads.of(each));
      const shared = findSharedObject(given, this.reads.of(node));
      if (!shared) continue;
      throw new TypesparkError(
        'INVALID_QUERY',
        `Code that runs in Node has \`${shared.path.join('.')}\` before an \`expr\` reads it, and Spark ` +
          'would not see a change. Put the `expr` first, or in a `select` of its own.',
        { site: this.scope.frame.fn },
      );
    }
  }
}

export interface NodeCall {
  /** The lambda's own declarations that run with it. */
  readonly declarations: readonly AnyNode[];
  /** The column that will hold one of its values. */
  readonly valueOf: (wanted: Wanted) => Data;
}

function rangeOf(nodes: readonly AnyNode[]): TextRange {
  return { start: nodes[0]?.start ?? 0, end: nodes.at(-1)?.end ?? 0 };
}
