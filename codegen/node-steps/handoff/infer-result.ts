import type { AnyNode, CallExpression } from 'acorn';
import { capturedAt } from '../../analysis/captured-at.js';
import { libraryName, type Captured, type CapturedFunction } from '../../analysis/captured.js';
import { attempt, Untranslatable } from '../../expressions/ir/untranslatable.js';
import type { Scope } from '../../expressions/translate/scope.js';
import { findPart, knownShape } from '../../expressions/translate/shape.js';
import type { Data, Value } from '../../expressions/translate/value.js';
import { descendantsOf } from '../../syntax/children.js';
import { namesDeclaredBy } from '../../syntax/declared-names.js';
import { freeReferences } from '../../syntax/free-references.js';
import { resultsOf } from '../../syntax/function-node.js';
import { parseFunction } from '../../syntax/parse-function.js';
import { memberName } from '../../syntax/property-name.js';
import { isPlain, jsTypeOf, types, type DataType, type Slot } from '../../types/data-type.js';
import { GLOBAL_RESULTS, METHOD_RESULTS, type Known } from './built-in-results.js';

/** What is known of a value: its type, the data it is, or nothing. */
type Guess = Known | Value | undefined;

interface Context {
  readonly fn: CapturedFunction;
  readonly variable: (name: string) => Guess;
  /** The functions and variables that are being worked out, so that a cycle adds nothing. */
  readonly pending: readonly unknown[];
}

/** The result type of a call, where the function's body shows it. It finds only primitives. */
export function inferCall(callee: Captured, args: readonly Data[]): Slot | undefined {
  return callee.kind === 'function' && callee.result
    ? callee.result
    : toSlot(resultOf(callee, args, []));
}

/** The same for a part of a lambda. */
export function inferExpression(node: AnyNode, scope: Scope): Slot | undefined {
  const { fn } = scope.frame;
  const callee = node.type === 'CallExpression' ? capturedAt(node.callee, { fn }) : undefined;
  if (callee?.kind === 'function' && callee.result) return callee.result;
  const parsed = parsedType(node, scope);
  if (parsed) return { type: parsed, nullable: true };
  const variable = (name: string): Guess => {
    const value = scope.declares(name) ? attempt(() => scope.read(name)) : undefined;
    return value instanceof Untranslatable ? undefined : value;
  };
  return toSlot(guess(node, { fn, variable, pending: [] }));
}

/** The type of `parseJson(text, Schema)`, or of a property of that, where the schema is captured. */
function parsedType(node: AnyNode, scope: Scope): DataType | undefined {
  if (node.type === 'ChainExpression') return parsedType(node.expression, scope);
  if (node.type === 'MemberExpression') {
    const object = parsedType(node.object, scope);
    const fields = object?.kind === 'struct' ? object.fields : [];
    return fields.find(({ property }) => property === memberName(node))?.type;
  }
  const { fn } = scope.frame;
  if (node.type !== 'CallExpression') return undefined;
  if (libraryName(capturedAt(node.callee, { fn })) !== 'parseJson') return undefined;
  const schema = node.arguments[1] && capturedAt(node.arguments[1], { fn });
  return schema?.kind === 'import' ? schema.schema?.(scope.settings.naming).type : undefined;
}

function toSlot(guessed: Guess): Slot | undefined {
  const known = knownOf(guessed);
  if (!known || known === 'null') return undefined;
  // A column that is handed back may keep its own type, which takes a sample to see.
  if (typeof guessed === 'object' && !isPlainColumn(guessed)) return undefined;
  return { type: known === 'number' ? types.double : types[known], nullable: true };
}

function isPlainColumn(value: Value): boolean {
  return value.kind === 'expression' && isPlain(value.type);
}

function knownOf(guessed: Guess): Known | undefined {
  if (typeof guessed !== 'object') return guessed;
  return guessed.kind === 'expression' ? asKnown(jsTypeOf(guessed.type)) : undefined;
}

function asKnown(name: string): Known | undefined {
  if (name === 'undefined') return 'null';
  return (['null', 'boolean', 'string', 'number', 'bigint'] as const).find(known => known === name);
}

/** The one type that all of these have, nulls aside. If all are columns, one of them stands for it. */
function unify(guesses: readonly Guess[]): Guess {
  const present = guesses.filter(each => knownOf(each) !== 'null');
  const known = new Set(present.map(knownOf));
  if (known.size !== 1) return known.size === 0 ? 'null' : undefined;
  const [type] = known;
  const areColumns = present.every(each => typeof each === 'object');
  return type && areColumns ? (present.find(each => !isPlainColumn(each)) ?? type) : type;
}

function guess(node: AnyNode, context: Context): Guess {
  const of = (child: AnyNode): Guess => guess(child, context);
  const captured = capturedAt(node, context);
  if (captured?.kind === 'primitive') return asKnown(typeof (captured.value ?? undefined));

  switch (node.type) {
    case 'Literal':
      return node.regex ? undefined : asKnown(typeof (node.value ?? undefined));
    case 'TemplateLiteral':
      return 'string';
    case 'Identifier':
      return context.variable(node.name);
    case 'ChainExpression':
      return of(node.expression);
    case 'ConditionalExpression':
      return unify([of(node.consequent), of(node.alternate)]);
    case 'LogicalExpression':
      return unify([of(node.left), of(node.right)]);
    case 'UnaryExpression':
      return UNARY_RESULTS[node.operator] ?? ofOperator('-', of(node.argument), undefined);
    case 'BinaryExpression':
      return ofOperator(node.operator, of(node.left), of(node.right));
    case 'MemberExpression':
      return ofMember(of(node.object), memberName(node));
    case 'CallExpression':
      return ofCall(node, context);
    case 'BlockStatement':
      return ofReturns(node, context);
    default:
      return undefined;
  }
}

const UNARY_RESULTS: Partial<Record<string, Known>> = {
  '!': 'boolean',
  delete: 'boolean',
  typeof: 'string',
  void: 'null',
  '+': 'number',
};

function ofOperator(operator: string, left: Guess, right: Guess): Known | undefined {
  if (/^([<>]=?|[=!]==?|in|instanceof)$/.test(operator)) return 'boolean';
  const sides = [knownOf(left), knownOf(right)];
  if (operator === '+' && sides.includes('string')) return 'string';
  if (operator === '+' && sides.includes(undefined)) return undefined;
  // Numbers and bigints do not mix, so the type of either side is that of both.
  return (
    sides.find(side => side === 'number' || side === 'bigint') ??
    sides.find(side => side === 'null')
  );
}

function ofMember(object: Guess, name: string | undefined): Guess {
  if (name === undefined || object === undefined) return undefined;
  const shape = typeof object === 'object' ? knownShape(object) : undefined;
  if (shape) return findPart(shape, name)?.value;
  const isArray =
    typeof object === 'object' && object.kind === 'expression' && object.type.kind === 'array';
  return name === 'length' && (isArray || knownOf(object) === 'string') ? 'number' : undefined;
}

function ofCall(node: CallExpression, context: Context): Guess {
  const callee = capturedAt(node.callee, context);
  if (callee) {
    const isPositional = node.arguments.every(({ type }) => type !== 'SpreadElement');
    const args = isPositional ? node.arguments.map(arg => guess(arg, context)) : [];
    return resultOf(callee, args, context.pending);
  }
  if (node.callee.type !== 'MemberExpression') return undefined;
  const receiver = knownOf(guess(node.callee.object, context));
  const name = memberName(node.callee);
  return receiver && name !== undefined ? METHOD_RESULTS.get(`${receiver}.${name}`) : undefined;
}

function resultOf(callee: Captured, args: readonly Guess[], pending: readonly unknown[]): Guess {
  if (callee.kind === 'global') {
    const [object] = callee.path;
    return object === 'Math' ? 'number' : GLOBAL_RESULTS.get(callee.path.join('.'));
  }
  if (callee.kind !== 'function' || pending.length > DEEPEST) return undefined;
  if (callee.result) return asKnown(jsTypeOf(callee.result.type));
  if (pending.includes(callee)) return 'null';
  const { node } = parseFunction(callee.source);
  if (node.type === 'ClassExpression' || node.async || node.generator) return undefined;

  const variable = (name: string): Guess => {
    if (name === node.id?.name) return undefined;
    return args[node.params.findIndex(param => param.type === 'Identifier' && param.name === name)];
  };
  return guess(node.body, { fn: callee, variable, pending: [...pending, callee] });
}

/** Past this many nested calls and variables, a sample is quicker than reading on. */
const DEEPEST = 8;

/** What a function's block returns. A variable has a type if all that is assigned to it agrees. */
function ofReturns(block: AnyNode, outer: Context): Guess {
  const nodes = [...descendantsOf(block)];
  const contextWith = (pending: readonly unknown[]): Context => ({
    ...outer,
    pending,
    variable: name => {
      const key = `${block.start} ${name}`;
      // In `n = n + 1`, `n` is assumed to have the type of its first value. `unify` then checks
      // that.
      if (pending.includes(key)) return unify(nodes.flatMap(node => startsAs(node, name, outer)));
      if (pending.length > DEEPEST) return undefined;
      const inner = contextWith([...pending, key]);
      const writes = nodes.flatMap(node => writtenBy(node, name, inner));
      const isLocal = nodes.some(node => namesDeclaredBy(node).includes(name));
      const isOuter = freeReferences(block).some(reference => reference.name === name);
      if (!isLocal && writes.length === 0) return outer.variable(name);
      return unify(isOuter ? [outer.variable(name), ...writes] : writes);
    },
  });
  const context = contextWith(outer.pending);
  return unify(resultsOf(block).map(result => guess(result, context)));
}

function startsAs(node: AnyNode, name: string, context: Context): Guess[] {
  const isLiteral = node.type === 'VariableDeclarator' && node.init?.type === 'Literal';
  return isLiteral ? writtenBy(node, name, context) : [];
}

function writtenBy(node: AnyNode, name: string, context: Context): Guess[] {
  const mentions = (target: AnyNode): boolean =>
    target.type !== 'MemberExpression' && freeReferences(target).some(r => r.name === name);
  switch (node.type) {
    case 'VariableDeclarator':
      if (!mentions(node.id)) return [];
      return [
        node.id.type !== 'Identifier' ? undefined : node.init ? guess(node.init, context) : 'null',
      ];
    case 'AssignmentExpression': {
      if (!mentions(node.left)) return [];
      if (node.left.type !== 'Identifier') return [undefined];
      const value = guess(node.right, context);
      const operator = node.operator.slice(0, -1);
      const replaces = ['', '&&', '||', '??'].includes(operator);
      return [replaces ? value : ofOperator(operator, context.variable(name), value)];
    }
    case 'ForInStatement':
    case 'ForOfStatement':
      return mentions(node.left) ? [undefined] : [];
    case 'BlockStatement':
    case 'ForStatement':
    case 'SwitchStatement':
      return [];
    default:
      return namesDeclaredBy(node).includes(name) ? [undefined] : [];
  }
}
