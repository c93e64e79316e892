import type { AnyNode, CallExpression, NewExpression } from 'acorn';
import type { Captured, CapturedFunction } from '../capture/captured.js';
import { childrenOf, descendantsOf } from '../syntax/children.js';
import {
  constructorOf,
  isFunctionNode,
  resultsOf,
  type FunctionNode,
} from '../syntax/function-node.js';
import { parseFunction } from '../syntax/parse-function.js';
import { memberName } from '../syntax/property-name.js';
import { rootOf } from '../syntax/root-of.js';
import { variablesIn, type Variable } from '../syntax/variables.js';

/** The built-in functions whose result is made of the very values in their arguments. */
const KEEPS_VALUES = /^(Object\.\w+|Array\.(from|of)|structuredClone|Map|Set)$/;

/** The methods whose result is made of what their callback returns. */
const REPLACES_ITEMS = new Set<string | undefined>(['map', 'flatMap']);

/** The methods that put their arguments into their receiver. */
const STORES = new Set<string | undefined>(['push', 'unshift', 'add', 'set']);

/** A node in the text of a function that ships. */
interface Place {
  readonly node: AnyNode;
  readonly fn: CapturedFunction;
}

/**
 * Finds the code that may hold a value from a row, or a part of one. It starts at the parameters of
 * `roots`, and follows variables, members, literals, calls of the user's functions and callbacks.
 * What a package or `JSON.parse` makes of a value is no longer the row's.
 */
export class RowFlow {
  /** Expressions and patterns that hold such a value, and functions that return one. */
  readonly #holders = new Set<AnyNode | Variable>();
  readonly #variables = new Map<AnyNode, Variable>();
  readonly #methods = new Map<string, CapturedFunction[]>();

  constructor(roots: readonly CapturedFunction[], shipped: readonly Captured[]) {
    const functions = shipped.filter(value => value.kind === 'function').filter(fn => !fn.hollow);
    for (const value of shipped) this.#noteMethods(value);
    for (const source of new Set(functions.map(fn => fn.source))) {
      variablesIn(parseFunction(source).node, this.#variables);
    }
    for (const root of roots) this.#mark(...(functionOf(root)?.params ?? []));

    const code = functions.map(fn => ({ fn, nodes: descendantsOf(parseFunction(fn.source).node) }));
    for (let known = 0; known < this.#holders.size;) {
      known = this.#holders.size;
      for (const { fn, nodes } of code) for (const node of nodes) this.#follow({ node, fn });
    }
  }

  readonly holds = (node: AnyNode | null | undefined): boolean =>
    !!node && this.#holders.has(this.#variables.get(node) ?? node);

  #mark(...nodes: readonly AnyNode[]): void {
    for (const node of nodes) this.#holders.add(this.#variables.get(node) ?? node);
  }

  #noteMethods(value: Captured): void {
    for (const [name, member] of 'members' in value ? value.members : []) {
      if (member.kind !== 'function') continue;
      this.#methods.set(name, [...(this.#methods.get(name) ?? []), member]);
    }
  }

  #follow({ node, fn }: Place): void {
    if (node.type === 'CallExpression' || node.type === 'NewExpression') this.#call(node, fn);
    for (const [from, to] of flowsIn(node)) if (this.holds(from)) this.#mark(to);
  }

  #call(call: CallExpression | NewExpression, fn: CapturedFunction): void {
    const { callee, arguments: args } = call;
    const receiver = callee.type === 'MemberExpression' ? callee.object : undefined;
    const method = memberName(callee);

    for (const target of this.#functionsAt({ node: callee, fn })) {
      const spread = args.findIndex(arg => arg.type === 'SpreadElement' && this.holds(arg));
      for (const [index, parameter] of target.params.entries()) {
        const given = args.slice(index, parameter.type === 'RestElement' ? undefined : index + 1);
        if (given.some(this.holds) || (spread >= 0 && spread <= index)) this.#mark(parameter);
      }
      if (this.holds(target)) this.#mark(call);
    }

    const isGiven = args.some(arg => !isFunctionNode(arg) && this.holds(arg));
    const callbacks = args.flatMap(node => this.#functionsAt({ node, fn }));
    // What `reduce` is given becomes its callback's accumulator, and none of the items.
    const reached =
      this.holds(receiver) || (isGiven && method !== 'reduce') ? Infinity : Number(isGiven);
    this.#mark(...callbacks.flatMap(({ params }) => params.slice(0, reached)));

    const name = parseFunction(fn.source).text.slice(callee.start, callee.end);
    const keeps = this.holds(receiver)
      ? !REPLACES_ITEMS.has(method)
      : isGiven && KEEPS_VALUES.test(name);
    if (keeps || callbacks.some(this.holds)) this.#mark(call);
    if (receiver && isGiven && STORES.has(method)) this.#mark(rootOf(receiver));
  }

  /** The user's functions that some code may mean. A method is known by its name alone. */
  #functionsAt({ node, fn }: Place): FunctionNode[] {
    if (isFunctionNode(node)) return [node];
    const last = node.type === 'SequenceExpression' ? node.expressions.at(-1) : undefined;
    if (last) return this.#functionsAt({ node: last, fn });
    const local = this.#variables.get(node)?.fn;
    if (local) return [local];
    const candidates =
      node.type === 'Identifier'
        ? [fn.variables.get(node.name)]
        : (this.#methods.get(memberName(node) ?? '') ?? []);
    return candidates.flatMap(value => functionOf(value) ?? []);
  }
}

type Flow = readonly [from: AnyNode | null | undefined, to: AnyNode];

/** Where one piece of syntax moves values, calls aside. */
function flowsIn(node: AnyNode): Flow[] {
  const into = (...sources: readonly Flow[0][]): Flow[] => sources.map(from => [from, node]);
  switch (node.type) {
    case 'MemberExpression':
      return into(node.object);
    case 'ConditionalExpression':
      return into(node.consequent, node.alternate);
    case 'SequenceExpression':
      return into(node.expressions.at(-1));
    case 'ChainExpression':
    case 'LogicalExpression':
    case 'SpreadElement':
    case 'ArrayExpression':
      return into(...childrenOf(node));
    case 'ObjectExpression':
      return into(...node.properties.map(valueOf));
    case 'VariableDeclarator':
      return [[node.init, node.id]];
    case 'AssignmentExpression':
      return [...into(node.right), [node.right, rootOf(node.left)]];
    case 'ForOfStatement': {
      const { left, right } = node;
      return [
        [right, left.type === 'VariableDeclaration' ? (left.declarations[0]?.id ?? left) : left],
      ];
    }
    case 'AssignmentPattern':
      return [node, node.right].map(from => [from, node.left]);
    case 'ObjectPattern':
    case 'ArrayPattern':
    case 'RestElement':
      return childrenOf(node).map(part => [node, valueOf(part)]);
    default:
      return isFunctionNode(node) ? into(...resultsOf(node.body)) : [];
  }
}

function valueOf(part: AnyNode): AnyNode {
  return part.type === 'Property' ? part.value : part;
}

/** The code that a call or a `new` runs. */
function functionOf(value: Captured | undefined): FunctionNode | undefined {
  const node = value?.kind === 'function' ? parseFunction(value.source).node : undefined;
  return node?.type === 'ClassExpression' ? constructorOf(node) : node;
}
