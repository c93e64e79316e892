/**
 * Finds each place where some code could tell `null` from `undefined`, and passes the value there
 * through `MissingValues`. It does not ask where a row's values flow, so no way of reaching a
 * function can hide it.
 */
import type { AnyNode, CallExpression, NewExpression } from 'acorn';
import { capturedAt } from '../../analysis/captured-at.js';
import type { CapturedFunction } from '../../analysis/captured.js';
import { isNullLiteral } from '../../analysis/role.js';
import { namedParameters } from '../../analysis/uses.js';
import { childrenOf } from '../../syntax/children.js';
import { freeReferences } from '../../syntax/free-references.js';
import { isFunctionNode, type FunctionNode } from '../../syntax/function-node.js';
import { parseFunction } from '../../syntax/parse-function.js';
import { dottedName, memberName, propertyName } from '../../syntax/property-name.js';
import { rootOf } from '../../syntax/root-of.js';
import { undefinedTest } from '../../syntax/undefined-test.js';
import type { Defaults, MissingValues } from './missing-values.js';
import { mayAdaptArguments } from './optional-arguments.js';

export type SourceEdit = readonly [start: number, end: number, replacement: string];

/** The name under which edited code sees its `MissingValues`. */
export const MISSING_VALUES_NAME = '$$missing';

/** Two edits that enclose some code. */
interface Wrap {
  readonly open: SourceEdit;
  readonly close: SourceEdit;
}

const NEVER_NULL =
  /^(Binary|Unary|Update|Object|Array|New|Class|Function|ArrowFunction)Expression$|Literal$/;

const TRAILING_COMMA = /^(\s|\/\*((?!\*\/)[^])*\*\/|\/\/.*(?!.))*,/;

/** The edits for a part of a function. Those at one position come in the order of their nesting. */
export function missingValueEdits(part: AnyNode, fn: CapturedFunction): SourceEdit[] {
  const { node: whole, text } = parseFunction(fn.source);
  // What a function captures is read-only, so no part of it is from a row.
  const captured = new Set(
    freeReferences(whole).flatMap(({ name, node }) => (name === 'this' ? [] : rootOf(node))),
  );
  const mayBeMissing = (node: AnyNode): boolean =>
    !NEVER_NULL.test(node.type) && !captured.has(rootOf(node));

  const editsOf = (node: AnyNode, parent?: AnyNode): SourceEdit[] => {
    // A setter can have no rest parameter, which the edit of a parameter list needs.
    const isSetter = parent && 'kind' in parent && parent.kind === 'set';
    const wraps = [
      ...comparedIn(node, mayBeMissing).map(side => through('compared', side)),
      ...destructuredIn(node),
      ...(isFunctionNode(node) && !isSetter ? parametersOf(node, text) : []),
      ...(node.type === 'CallExpression' ? receiverOf(node, mayBeMissing) : []),
      ...(node.type === 'CallExpression' || node.type === 'NewExpression' ? optionalIn(node) : []),
    ];
    return [
      ...wraps.map(({ open }) => open),
      ...(node.type === 'CallExpression' ? writtenNullsIn(node, fn) : []),
      ...childrenOf(node).flatMap(child => editsOf(child, node)),
      ...wraps.map(({ close }) => close),
    ];
  };
  return editsOf(part);
}

function through(method: keyof MissingValues, { start, end }: AnyNode, defaults?: Defaults): Wrap {
  return {
    open: [start, start, ` ${MISSING_VALUES_NAME}.${method}((`],
    close: [end, end, defaults ? `), ${quote(defaults)})` : '))'],
  };
}

const quote = (defaults: Defaults): string => JSON.stringify(JSON.stringify(defaults));

/** The operands of a test that may compare a missing value with `undefined`. */
function comparedIn(node: AnyNode, mayBeMissing: (node: AnyNode) => boolean): AnyNode[] {
  const mayBeUndefined = (side: AnyNode): boolean =>
    side.type !== 'Literal' && (isNullLiteral(side) || !NEVER_NULL.test(side.type));
  const mayMeet = (a: AnyNode, b: AnyNode): boolean =>
    (mayBeMissing(a) && mayBeUndefined(b)) || (mayBeMissing(b) && mayBeUndefined(a));

  if (node.type === 'SwitchStatement') {
    const { discriminant } = node;
    const tests = node.cases.flatMap(({ test }) => test ?? []);
    return tests.some(test => mayMeet(discriminant, test)) ? [discriminant, ...tests] : [];
  }
  if (node.type !== 'BinaryExpression') return [];
  const subject = undefinedTest(node)?.subject;
  if (subject) return [subject].filter(mayBeMissing);
  const isStrict = node.operator === '===' || node.operator === '!==';
  return isStrict && mayMeet(node.left, node.right) ? [node.left, node.right] : [];
}

/** The value that a node gives to a pattern, if the pattern has defaults. */
function destructuredIn(node: AnyNode): Wrap[] {
  const method = node.type === 'ForOfStatement' ? 'eachDestructured' : 'destructured';
  const wrap = (pattern?: AnyNode, value?: AnyNode | null): Wrap[] => {
    const defaults = defaultsIn(pattern);
    return value && defaults ? [through(method, value, defaults)] : [];
  };
  switch (node.type) {
    case 'VariableDeclarator':
      return wrap(node.id, node.init);
    case 'AssignmentExpression':
    case 'AssignmentPattern':
      return wrap(node.left, node.right);
    case 'ForOfStatement': {
      const { left, right } = node;
      return wrap(left.type === 'VariableDeclaration' ? left.declarations[0]?.id : left, right);
    }
    default:
      return [];
  }
}

function defaultsIn(pattern: AnyNode | null | undefined): Defaults | undefined {
  switch (pattern?.type) {
    case 'AssignmentPattern':
      return { ...defaultsIn(pattern.left), here: true };
    case 'ArrayPattern':
      return defaultsInList(pattern.elements);
    case 'ObjectPattern': {
      const keys = pattern.properties.flatMap(property => {
        const inside = property.type === 'Property' && defaultsIn(property.value);
        return inside
          ? [[propertyName(property.key, property.computed) ?? null, inside] as const]
          : [];
      });
      return keys.length > 0 ? { keys } : undefined;
    }
    default:
      return undefined;
  }
}

function defaultsInList(list: readonly (AnyNode | null)[]): Defaults | undefined {
  const items = list.flatMap(item =>
    item?.type === 'RestElement'
      ? (defaultsIn(item.argument)?.items ?? [])
      : [defaultsIn(item) ?? null],
  );
  return items.some(item => item !== null) ? { items } : undefined;
}

/**
 * Parameters have no value to wrap, so they become an array pattern that has one. `(a = 1, b)` is
 * written as `($$0 = void 0, $$1 = void 0, ...{ [absent]: [a = 1, b] = destructured([$$0, $$1]) })`,
 * which keeps the function's `length` and the scope of each default.
 */
function parametersOf({ params }: FunctionNode, text: string): Wrap[] {
  const defaults = defaultsInList(params);
  const [first, last] = [params[0], params.at(-1)];
  if (!defaults || !first || !last) return [];

  const hasRest = last.type === 'RestElement';
  const names = params.slice(0, hasRest ? -1 : undefined).map((_, index) => `$$${index}`);
  const length = params.findIndex(({ type }) => type === 'AssignmentPattern');
  const list = names.map((name, index) =>
    length < 0 || index < length ? `${name}, ` : `${name} = void 0, `,
  );
  const rest = hasRest ? `[${MISSING_VALUES_NAME}.itself]: $$rest, ` : '';
  const given = [...names, ...(hasRest ? ['...$$rest'] : [])].join(', ');
  const comma = TRAILING_COMMA.exec(text.slice(last.end))?.[0] ?? '';
  return [
    {
      open: [
        first.start,
        first.start,
        `${list.join('')}...{ ${rest}[${MISSING_VALUES_NAME}.absent]: [`,
      ],
      close: [
        last.end,
        last.end + comma.length,
        `] = ${MISSING_VALUES_NAME}.destructured([${given}], ${quote(defaults)}) }`,
      ],
    },
  ];
}

/** The `null` in `money(x, null)` is not the row's, so where the callee is known it takes no default. */
function writtenNullsIn(
  { callee, arguments: args }: CallExpression,
  fn: CapturedFunction,
): SourceEdit[] {
  const isNull = (arg: AnyNode): boolean => arg.type === 'Literal' && arg.raw === 'null';
  if (!args.some(isNull) || args.some(({ type }) => type === 'SpreadElement')) return [];
  const target = capturedAt(callee, { fn });
  if (target?.kind !== 'function' || target.isMembersOnly || target.package !== undefined)
    return [];
  const { node } = parseFunction(target.source);
  const params = isFunctionNode(node) ? node.params.slice(0, namedParameters(target.source)) : [];
  return args.flatMap((arg, position): SourceEdit[] =>
    isNull(arg) && params[position]?.type === 'AssignmentPattern'
      ? [[arg.start, arg.end, `${MISSING_VALUES_NAME}.writtenNull`]]
      : [],
  );
}

/** The receiver of what may be a built-in method, as in `text.slice(0, end)`. */
function receiverOf(call: CallExpression, mayBeMissing: (node: AnyNode) => boolean): Wrap[] {
  const { callee } = call;
  if (callee.type !== 'MemberExpression' || callee.object.type === 'Super') return [];
  const name = memberName(callee);
  const matters = (arg: AnyNode): boolean =>
    mayBeMissing(arg) ||
    (arg.type !== 'Literal' && isNullLiteral(arg)) ||
    /^(Object|Array)Expression$/.test(arg.type);
  if ((name !== undefined && !mayAdaptArguments(name)) || !call.arguments.some(matters)) return [];

  const wrap = through('receiver', callee.object);
  if (callee.optional || !mayStopShort(callee.object)) return [wrap];
  // The wrap ends the optional chain of `a?.b.slice(n)`, so another takes over.
  const { end } = callee.object;
  return [{ ...wrap, close: [end, callee.computed ? end : callee.property.start, '))?.'] }];
}

function mayStopShort(node: AnyNode): boolean {
  if (node.type === 'MemberExpression') return node.optional || mayStopShort(node.object);
  return node.type === 'CallExpression' && (node.optional || mayStopShort(node.callee));
}

/** The arguments that `RegExp` and the classes of `Intl` can do without. */
function optionalIn({ callee, arguments: args }: CallExpression | NewExpression): Wrap[] {
  const [name] = dottedName(callee).split('.');
  const optional = name === 'Intl' ? args : name === 'RegExp' ? args.slice(1) : [];
  return optional.flatMap(arg => (arg.type === 'SpreadElement' ? [] : through('optional', arg)));
}
