import type { Captured, CapturedFunction } from '../../codegen/analysis/captured.js';
import { escapes } from '../../codegen/analysis/effects/trace.js';
import { mentionsOf } from '../../codegen/analysis/mentions.js';
import { usesOf, type Root } from '../../codegen/analysis/uses.js';
import { Walk, type Access, type WalkReader } from '../../codegen/analysis/walk.js';
import type { TextRange } from '../../codegen/errors/typespark-error.js';
import { freeReferences } from '../../codegen/syntax/free-references.js';
import { parseFunction } from '../../codegen/syntax/parse-function.js';
import { rootOf } from '../../codegen/syntax/root-of.js';
import { nodeCovering } from '../program/nodes.js';
import { symbolAt } from '../program/symbols.js';
import { alternativesOf, methodsOf } from '../program/types.js';
import ts from '../program/typescript.cjs';
import { covers } from './covers.js';
import { isFunctionSyntax, type Definition } from './definition.js';
import type { Definitions } from './definitions.js';
import { callerOf, Graph } from './graph.js';

/** Wide types that refer to each other can unfold into more values than any program has. */
const MOST_WHOLE = 500;

/**
 * What the runtime would capture for a lambda, read from source and types instead of from the live
 * program. The same walk decides what is needed, so both arrive at the same graph.
 */
export class StaticSnapshot implements WalkReader {
  readonly fn: CapturedFunction;
  readonly graph: Graph;
  /** Each use of a captured value, in the lambda and in all that it calls. */
  readonly accesses: Access[] = [];

  readonly #walk = new Walk(this);
  readonly #whole = new Map<Captured, Access>();
  readonly #mentioned = new Set<string>();

  constructor(
    lambda: ts.Expression | ts.MethodDeclaration,
    private readonly definitions: Definitions,
  ) {
    this.graph = new Graph(definitions);
    const node = this.graph.capture(definitions.of(lambda), 'the function');
    this.fn = node.kind === 'function' ? node : callerOf(node);
    this.#mention(this.fn);
    this.#walk.enter(this.fn);
    while (this.#walk.run()) this.#admitMethods();
  }

  /** The code that these offsets in a function's source stand for, if the user wrote it. */
  nodeAt(fn: CapturedFunction, { start, end }: TextRange): ts.Node | undefined {
    const node = this.graph.definitionOf(fn)?.node;
    if (!isFunctionSyntax(node)) return undefined;
    return nodeCovering(node, node.getStart() + start, node.getStart() + end);
  }

  /** The uses, in this stretch of a function, of values that only the running program knows. */
  unknownsIn(fn: CapturedFunction, range: TextRange): Access[] {
    return this.accesses.filter(
      ({ frame, use, value }) =>
        frame.fn === fn && covers(range, use.node) && this.graph.isUnknown(value),
    );
  }

  outer(fn: CapturedFunction, root: Exclude<Root, { kind: 'parameter' }>): Captured | undefined {
    if (root.kind === 'self') return fn;
    const draft = this.graph.draftOf(fn);
    const read = (name: string): Captured | undefined => {
      const node = this.#firstUse(fn, name);
      const variable =
        node && root.kind === 'variable' && symbolAt(node, this.definitions.file.checker);
      if (variable && variable.valueDeclaration)
        draft?.bindings.set(name, variable.valueDeclaration);
      return node && this.graph.capture(this.definitions.of(node), name);
    };
    if (root.kind === 'variable') {
      const value = fn.variables.get(root.name) ?? read(root.name);
      if (value) draft?.variables.set(root.name, value);
      return value;
    }
    if (!draft) return undefined;
    return root.kind === 'super'
      ? (draft.superValue ??= read('super'))
      : (draft.thisValue ??= read('this'));
  }

  member(owner: Captured, name: string): Captured | undefined {
    return this.graph.member(owner, name);
  }

  visit(access: Access): void {
    const { role, value, rest } = access;
    this.accesses.push(access);
    if (role === 'call' && value.kind === 'function' && rest.length === 0) this.#mention(value);
    if (escapes(access)) this.#useWhole(value, access);
  }

  /** The variable, `this` or `super` at the start of a function's first use of it. */
  #firstUse(fn: CapturedFunction, name: string): ts.Expression | undefined {
    const reference =
      name === 'super'
        ? usesOf(fn.source).find(({ root }) => root.kind === 'super')
        : freeReferences(parseFunction(fn.source).node).find(use => use.name === name);
    const found = reference && this.nodeAt(fn, rootOf(reference.node));
    return found && ts.isExpression(found) ? found : undefined;
  }

  #mention(fn: CapturedFunction): void {
    for (const name of mentionsOf(fn.source).names) this.#mentioned.add(name);
  }

  /** Takes all of a value, because it goes where the walk cannot follow. */
  #useWhole(value: Captured, access: Access): void {
    const queue = [value];
    for (const next of queue) {
      if (this.#whole.has(next) || this.#whole.size >= MOST_WHOLE) continue;
      this.#whole.set(next, access);
      if (next.kind === 'function') {
        this.#mention(next);
        this.#walk.enter(next, access);
      }
      for (const part of this.graph.readWhole(next)) queue.push(part);
    }
  }

  /** A method of what is used whole may run if any of the code names it. */
  #admitMethods(): void {
    for (const [value, access] of this.#whole) {
      for (const name of this.#methodNames(this.graph.definitionOf(value))) {
        const method = this.#mentioned.has(name) ? this.graph.member(value, name) : undefined;
        if (method) this.#useWhole(method, access);
      }
    }
  }

  #methodNames(definition: Definition | undefined): string[] {
    const [type] = definition ? alternativesOf(definition.type, this.definitions.file.checker) : [];
    return type ? methodsOf(type).map(({ name }) => name) : [];
  }
}
