import type { AnyNode } from 'acorn';
import type { Captured, CapturedFunction } from '../../analysis/captured.js';
import { compose } from '../../analysis/compose.js';
import { neededByParameter, neededParts, type NeededPart } from '../../analysis/needed-parts.js';
import { TypesparkError } from '../../errors/typespark-error.js';
import type { Expression } from '../../expressions/ir/expression.js';
import { attempt, decline } from '../../expressions/ir/untranslatable.js';
import type { Scope } from '../../expressions/translate/scope.js';
import { toData } from '../../expressions/translate/shape.js';
import type { Data, Handle, Intrinsic, Shape } from '../../expressions/translate/value.js';
import { isData } from '../../expressions/translate/value.js';
import { getOrInsert } from '../../support/memoize.js';
import { scopeOf, variablesDeclaredBy } from '../../syntax/declared-names.js';
import { freeReferences, type Reference } from '../../syntax/free-references.js';
import { memberName } from '../../syntax/property-name.js';
import { types, type Slot } from '../../types/data-type.js';
import { evaluateAhead, repeats, userSqlAt, type Template } from './computed-ahead.js';
import { conjunctionOf, copyOf, excerpt, type Replacement } from './excerpt.js';
import { inferCall } from './infer-result.js';
import { Inputs } from './inputs.js';
import type { Original } from './originals.js';

/** Code that will run in Node, as a function of some SQL values. */
export interface NodePart {
  readonly fn: CapturedFunction;
  readonly inputs: readonly Expression[];
  /** Where `fn` returns an array of several parts, the position of this one. */
  readonly item?: number | undefined;
  /** The type of its result, where the code shows it. */
  readonly result: Slot | undefined;
  /** What its result may hold unchanged. */
  readonly originals: readonly Original[];
}

/** One value that an excerpt gives: an expression or block, or conditions that must all hold. */
export interface Output {
  readonly nodes: readonly AnyNode[];
  /** Text of ours around it. */
  readonly before?: string;
  readonly after?: string;
}

export interface Excerpt extends Pick<NodePart, 'fn' | 'inputs' | 'originals'> {
  /** The lambda's own declarations that run with it. */
  readonly declarations: readonly AnyNode[];
  /** Each `expr` in it, with the variables that Node may have used by the time it comes there. */
  readonly userSql: readonly { readonly node: AnyNode; readonly usedBefore: readonly AnyNode[] }[];
}

export const TEST_RESULT: Slot = { type: types.boolean, nullable: false };

/** A variable that the text around an output may use. */
export const TEMPORARY = '__held';

/** A whole function in Node, called on as much of each argument as it reads. */
export function callInNode(callee: Captured, args: readonly Data[], asTest = false): NodePart {
  const inputs = new Inputs(() => [callee]);
  const origin = callee.kind === 'function' ? callee : undefined;
  const rebuilt = args.map((arg, position) =>
    inputs.rebuild(arg, origin && neededByParameter(origin, position)),
  );
  const source = `(${inputs.parameters}) => ${asTest ? '!!' : ''}__lambda(${rebuilt.join(', ')})`;
  return {
    fn: compose(source, [['__lambda', callee]], origin),
    inputs: inputs.columns,
    originals: inputs.originals,
    result: asTest ? TEST_RESULT : inferCall(callee, args),
  };
}

/**
 * Some of a lambda in Node, as a function that returns its one output, or an array of several. The
 * `earlier` declarations that it reads run there again, since SQL's value for one is not quite the
 * same: it has no identity, no `undefined`, and no regular expression or function.
 */
export function excerptInNode(
  outputs: readonly Output[],
  earlier: readonly AnyNode[],
  scope: Scope,
): Excerpt {
  const { fn } = scope.frame;
  const constants = new Map<string, Captured>();
  const inputs = new Inputs(() => [fn, ...constants.values()]);
  const locals = new Map<string, { value: Data; uses: NeededPart[] }>();
  const replacements: Replacement[] = [];
  const templates: Template[] = [];
  const isReplaced = ({ node }: Reference): boolean =>
    replacements.some(({ start, end }) => start <= node.start && node.end <= end);
  /** Spark computes the first of these nodes before Node runs, so it cannot use what Node declares. */
  const computeInSql = ([call, ...around]: readonly AnyNode[], otherwise: () => never): void => {
    if (!call || freeReferences(call).some(({ name }) => scopeOf(name, around))) otherwise();
    const result = toData(evaluateAhead(call, around, scope), scope.settings);
    replacements.push({ start: call.start, end: call.end, text: `(${inputs.rebuild(result)})` });
  };

  const code = new Set(outputs.flatMap(({ nodes }) => nodes));
  for (const reference of referencesIn(code)) {
    const { name } = reference;
    if (isReplaced(reference)) continue;
    const template = userSqlAt(reference, fn);
    if (template) {
      computeInSql(template, () => decline('`expr`'));
      templates.push(template);
    }
    if (!scope.declares(name)) continue;
    const declaration = earlier.find(statement => variablesDeclaredBy(statement).includes(name));
    if (declaration && !holdsHandle(name, scope)) {
      code.add(declaration);
      continue;
    }
    const value = name === 'this' ? decline('`this`') : scope.read(name);
    if (value.kind === 'constant') {
      constants.set(name, value.value);
    } else if (
      value.kind === 'intrinsic' ||
      (value.kind === 'handle' && isAggregate(value, reference))
    ) {
      computeInSql(aggregateCall(reference, value, fn), () => refuse(fn));
    } else {
      const data = value.kind === 'handle' ? dataOfHandle(value, reference, fn) : value;
      if (!isData(data)) decline('a local function');
      const { uses } = getOrInsert(locals, name, () => ({ value: data, uses: [] }));
      uses.push(...neededParts(reference, fn));
    }
  }

  const declarations = earlier.filter(statement => code.has(statement));
  const lets = [...locals].map(
    ([name, { value, uses }]) => `, ${name} = ${inputs.rebuild(value, uses)}`,
  );
  const values = outputs.flatMap(({ before = '', nodes, after = '' }, index) => [
    `${index > 0 ? ', ' : ''}${before}`,
    ...(nodes.length > 0 ? ['(', ...conjunctionOf(nodes, replacements), ')'] : []),
    after,
  ]);
  const pieces = [
    `(${inputs.parameters}) => { let ${TEMPORARY}${lets.join('')}; `,
    ...declarations.flatMap(statement => [...copyOf(statement, replacements), '; ']),
    ...(outputs.length > 1 ? ['return [', ...values, ']; }'] : ['return ', ...values, '; }']),
  ];
  const { columns, originals } = inputs;
  const userSql = templates.map(([node, ...around]) => ({
    node,
    usedBefore: [...referencesIn(code)]
      .filter(each => !isReplaced(each) && (each.node.start < node.start || around.some(repeats)))
      .map(each => each.node),
  }));
  return { fn: excerpt(fn, pieces, constants), inputs: columns, originals, declarations, userSql };
}

/** The references in some code, from left to right, and in any that is added meanwhile. */
function* referencesIn(code: ReadonlySet<AnyNode>): Generator<Reference> {
  for (const node of code)
    yield* freeReferences(node).toSorted((a, b) => a.node.start - b.node.start);
}

function isAggregate(handle: Handle, { path: [member = ''] }: Reference): boolean {
  return handle.members.get(member)?.kind === 'intrinsic';
}

function holdsHandle(name: string, scope: Scope): boolean {
  const value = attempt(() => scope.read(name));
  return 'kind' in value && value.kind === 'handle';
}

/** The whole of `g.where(…).sum(…)`, followed by the nodes around it. */
function aggregateCall(
  { called, path: [first], ancestors }: Reference,
  value: Handle | Intrinsic,
  fn: CapturedFunction,
): readonly AnyNode[] {
  if (!called) refuse(fn);
  const narrows = (name: string | undefined): boolean => {
    const method = value.kind === 'handle' ? value.members.get(name ?? '') : value;
    return method?.kind === 'intrinsic' && method.narrows === true;
  };
  let trail = ancestors;
  for (let method = first; narrows(method); trail = trail.slice(2)) {
    const [, member, call] = trail;
    if (member?.type !== 'MemberExpression' || call?.type !== 'CallExpression') refuse(fn);
    if (call.callee !== member) refuse(fn);
    method = memberName(member);
  }
  return trail;
}

/** What is left of a group without its aggregates: its key. */
function dataOfHandle(handle: Handle, reference: Reference, fn: CapturedFunction): Shape {
  const parts = [...handle.members].flatMap(([name, value]) =>
    isData(value) ? [{ name, property: name, value }] : [],
  );
  const isKnown = ({ path: [first] }: NeededPart): boolean =>
    parts.some(({ name }) => name === first);
  return neededParts(reference, fn).every(isKnown) ? { kind: 'shape', parts } : refuse(fn);
}

function refuse(fn: CapturedFunction): never {
  throw new TypesparkError(
    'INVALID_QUERY',
    'Part of this lambda runs in Node, where a group or window does not exist. Call its methods ' +
      'in the lambda itself, outside any loop, and do the rest in a later `select`.',
    { site: fn },
  );
}
