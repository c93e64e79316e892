import type { AnyNode, CallExpression, ObjectExpression, ObjectPattern, Pattern } from 'acorn';
import type { Captured, CapturedFunction } from '../capture/captured.js';
import { isNullLiteral, isWritten, roleOf } from '../capture/role.js';
import { namedParameters } from '../capture/uses.js';
import { freeReferences, type Reference } from '../syntax/free-references.js';
import { mayReturnNothing, resultsOf } from '../syntax/function-node.js';
import { parseFunction } from '../syntax/parse-function.js';
import { propertyName } from '../syntax/property-name.js';
import { capturedAt, globalName } from './captured-at.js';
import { becomesPrimitive, isHarmless, onlyReads } from './harmless-uses.js';
import { ALWAYS_NULL, newObject, Origins, type ObjectOrigin, type Origin } from './origins.js';

/** An end to recursion, and to helpers that fan out without limit. */
const MOST_CALLS = 200;

/** One call of one function. */
interface Frame {
  readonly fn: CapturedFunction;
  /** The uses of its parameters and of the variables of its outermost block. */
  readonly references: readonly Reference[];
  /** What the variable of each such use holds, until the use has been accounted for. */
  readonly pending: Map<AnyNode, { readonly reference: Reference; readonly origin: Origin }>;
}

/**
 * Works out where the result of some code comes from. It follows the way to the result exactly, and
 * then takes every other use of a value on that way for a change, unless it is plainly a read.
 */
export class OriginTracer extends Origins {
  readonly #frames: Frame[] = [];

  ofCall(callee: Captured | undefined, args: readonly Origin[]): Origin {
    const fn = callee?.kind === 'function' && !callee.result ? callee : undefined;
    const node = fn && parseFunction(fn.source).node;
    const isPlain = node && node.type !== 'ClassExpression' && !node.async && !node.generator;
    const isFollowed = isPlain && this.#frames.length < MOST_CALLS;
    const named = isFollowed ? namedParameters(fn.source) : 0;
    this.lose(...args.slice(named));
    if (!isFollowed) return undefined;

    const { params, body } = node;
    const code = body.type === 'BlockStatement' ? body.body : [body];
    const frame = this.#enter(fn, [...params, ...code]);
    for (const [index, pattern] of params.slice(0, named).entries()) {
      this.#bind(pattern, args[index], frame);
    }
    return this.#run(code, body, frame);
  }

  /** The same for an expression or block of `fn`, after some declarations. */
  ofExcerpt(
    fn: CapturedFunction,
    locals: ReadonlyMap<string, Origin>,
    declarations: readonly AnyNode[],
    body: AnyNode,
  ): Origin {
    const code = [...declarations, ...(body.type === 'BlockStatement' ? body.body : [body])];
    const frame = this.#enter(fn, code);
    for (const [name, origin] of locals) this.#name(name, undefined, origin, frame);
    return this.#run(code, body, frame);
  }

  /** Accounts for the uses that did not lead to the result. */
  finish(): void {
    for (const frame of this.#frames) {
      for (const { reference, origin } of frame.pending.values())
        this.#use(reference, origin, frame);
    }
  }

  #enter(fn: CapturedFunction, code: readonly AnyNode[]): Frame {
    const frame = { fn, references: code.flatMap(freeReferences), pending: new Map() };
    this.#frames.push(frame);
    return frame;
  }

  #run(code: readonly AnyNode[], body: AnyNode, frame: Frame): Origin {
    for (const statement of code) {
      // A `var` can be read before this point, and can be a parameter under the same name.
      if (statement.type !== 'VariableDeclaration' || statement.kind === 'var') continue;
      for (const { id, init } of statement.declarations) {
        if (init) this.#bind(id, this.#of(init, frame), frame);
      }
    }
    const results = resultsOf(body).map(result => this.#of(result, frame));
    const [first, ...others] = mayReturnNothing(body) ? [...results, ALWAYS_NULL] : results;
    return others.reduce((a, b) => this.either(a, b), first);
  }

  #bind(pattern: Pattern, origin: Origin, frame: Frame): void {
    if (pattern.type === 'Identifier') this.#name(pattern.name, pattern, origin, frame);
    else if (pattern.type !== 'ObjectPattern' || origin?.kind !== 'object') this.lose(origin);
    else this.#destructure(pattern, origin, frame);
  }

  #destructure({ properties }: ObjectPattern, object: ObjectOrigin, frame: Frame): void {
    const rest = newObject();
    this.spread(object, rest);
    for (const property of properties) {
      const name = property.type === 'Property' && propertyName(property.key, property.computed);
      if (property.type === 'RestElement') this.#bind(property.argument, rest, frame);
      else if (name && rest.members.delete(name))
        this.#bind(property.value, readMember(object, name), frame);
      else this.lose(object);
    }
  }

  #name(name: string, id: AnyNode | undefined, origin: Origin, frame: Frame): void {
    const uses = frame.references.filter(use => use.name === name && use.node !== id);
    const isReassigned = uses.some(
      use => use.path.length === 0 && isWritten(use.node, use.ancestors),
    );
    if (isReassigned) this.lose(origin);
    else for (const reference of uses) frame.pending.set(reference.node, { reference, origin });
  }

  #of(node: AnyNode, frame: Frame): Origin {
    const use = frame.pending.get(node);
    if (use) {
      const { origin, rest } = descend(use.origin, use.reference.path);
      if (rest.length > 0) return undefined;
      frame.pending.delete(node);
      return origin;
    }
    switch (node.type) {
      case 'ChainExpression':
        return this.#of(node.expression, frame);
      case 'ConditionalExpression':
        return this.either(this.#of(node.consequent, frame), this.#of(node.alternate, frame));
      case 'ObjectExpression':
        return this.#ofObject(node, frame);
      case 'CallExpression':
        return this.#ofCallAt(node, frame);
      default:
        return isNullLiteral(node) ? ALWAYS_NULL : undefined;
    }
  }

  #ofObject({ properties }: ObjectExpression, frame: Frame): Origin {
    const object = newObject();
    for (const property of properties) {
      if (property.type === 'SpreadElement') {
        const { argument } = property;
        const isOptional = argument.type === 'LogicalExpression' && argument.operator === '&&';
        const source = this.#of(isOptional ? argument.right : argument, frame);
        this.spread(isOptional ? this.either(source, ALWAYS_NULL) : source, object);
        continue;
      }
      const name = propertyName(property.key, property.computed);
      if (name === undefined) this.spread(undefined, object);
      else object.members.set(name, this.#of(property.value, frame));
    }
    // A method or an accessor, its own or a prototype's, could change the object through `this`.
    const hasCode =
      object.members.has('__proto__') ||
      properties.some(each => 'value' in each && each.value.type === 'FunctionExpression');
    if (!hasCode) return object;
    this.lose(object);
    return undefined;
  }

  #ofCallAt({ callee, arguments: args }: CallExpression, frame: Frame): Origin {
    if (args.some(({ type }) => type === 'SpreadElement')) return undefined;
    const target = capturedAt(callee, frame.fn);
    const origins = (): Origin[] => args.map(arg => this.#of(arg, frame));
    if (target?.kind === 'function') return this.ofCall(target, origins());
    if (globalName(target) !== 'Object.assign' || args[0]?.type !== 'ObjectExpression')
      return undefined;
    const sources = origins();
    const object = newObject();
    for (const source of sources) this.spread(source, object);
    if (sources[0]) return object;
    this.lose(object);
    return undefined;
  }

  #use({ path, node, ancestors, called }: Reference, variable: Origin, frame: Frame): void {
    const [parent] = ancestors;
    const role = roleOf(node, ancestors);
    const { origin, rest } = descend(
      variable,
      role === 'write' || called ? path.slice(0, -1) : path,
    );
    const name = path.at(-1) ?? '';

    if (role === 'write') {
      if (origin?.kind === 'object' && rest.length === 0) this.overwrite(origin, name);
      else this.lose(origin);
    } else if (called || rest.length > 0) {
      if (!isHarmless(origin, called ? [...rest, name] : rest, called)) this.lose(origin);
    } else if (parent?.type === 'CallExpression' || parent?.type === 'NewExpression') {
      const callee = capturedAt(parent.callee, frame.fn);
      if (onlyReads(globalName(callee), parent.arguments)) return;
      const isPositional = parent.arguments.every(({ type }) => type !== 'SpreadElement');
      const args = parent.arguments.map(arg => (arg === node ? origin : undefined));
      this.lose(isPositional ? this.ofCall(callee, args) : origin);
    } else if (role !== 'touch' && !becomesPrimitive(ancestors)) {
      this.lose(origin);
    }
  }
}

/** A member that starts as null may be given anything, and null has no way to record that. */
function readMember({ members }: ObjectOrigin, name: string): Origin {
  const member = members.get(name);
  return member?.kind === 'null' ? undefined : member;
}

/** Follows a path through objects as far as their members are known. */
function descend(
  start: Origin,
  path: readonly string[],
): { origin: Origin; rest: readonly string[] } {
  const [name = '', ...rest] = path;
  return path.length > 0 && start?.kind === 'object' && start.members.has(name)
    ? descend(readMember(start, name), rest)
    : { origin: start, rest: path };
}
