import type {
  Captured,
  CapturedFunction,
  CapturedImport,
  CapturedPerTask,
  Members,
} from '../../analysis/captured.js';
import { pathTo } from '../../analysis/path-to.js';
import { usesOf } from '../../analysis/uses.js';

/** How a lambda first comes to a value. */
export interface Reach {
  /** The lambda. */
  readonly root: CapturedFunction;
  /** The code for the value in the function that has it, such as `this.client.socket`. */
  readonly path: string;
  /** The function that has it, unless that is the lambda. */
  readonly through?: Reach | undefined;
  /** The variable, or field of `this`, that it is a part of. */
  readonly variable: string;
  /** Whether only members that no code names lead to it. */
  readonly optional: boolean;
}

type Link = readonly [value: Captured | undefined, step: Step, optional?: boolean];
type Step =
  | { readonly variable: string }
  | { readonly member: string }
  | { readonly item: number }
  | undefined;

/** The variables that a function's own text uses, leaving out globals under their own names. */
export function shippedVariables({
  source,
  variables,
  isMembersOnly,
}: CapturedFunction): [string, Captured][] {
  if (isMembersOnly) return [];
  const used = new Set(usesOf(source).map(({ root }) => root.kind === 'variable' && root.name));
  return [...variables]
    .filter(([name, value]) => {
      const isItself = value.kind === 'global' && value.path.join('.') === name;
      return used.has(name) && !isItself && !['undefined', 'NaN', 'Infinity'].includes(name);
    })
    .sort(([a], [b]) => (a < b ? -1 : 1));
}

export function shippedThis({
  source,
  thisValue,
  isMembersOnly,
}: CapturedFunction): Captured | undefined {
  const isUsed =
    !isMembersOnly &&
    usesOf(source).some(({ root }) => root.kind === 'this' || root.kind === 'super');
  return isUsed ? thisValue : undefined;
}

/** The prototype to ship. An unusable one is left out, since members read by name need none. */
export function shippedParent(value: Captured & Members): Captured | undefined {
  return value.kind === 'object' && value.parent?.kind === 'unusable' ? undefined : value.parent;
}

/** All that ships with some functions but primitives, nearest first. */
export function reachFrom(functions: readonly CapturedFunction[]): Map<Captured, Reach> {
  const reached = new Map<Captured, Reach>(
    functions.map(root => [root, { root, path: '', variable: '', optional: false }]),
  );
  for (const optional of [false, true]) {
    for (const [holder, from] of reached) {
      for (const [value, step, isOptional = false] of linksOf(holder)) {
        if (!value || value.kind === 'primitive' || reached.has(value) || (isOptional && !optional))
          continue;
        reached.set(value, { ...from, ...take(step, from), optional });
      }
    }
  }
  return reached;
}

function take(step: Step, from: Reach): Partial<Reach> {
  if (!step) return {};
  if ('variable' in step) {
    return {
      path: step.variable,
      variable: step.variable,
      through: from.path === '' ? undefined : from,
    };
  }
  if ('item' in step) return { path: `${from.path}[${step.item}]` };
  const path = pathTo(from.path, step.member);
  return { path, variable: from.path === 'this' ? path : from.variable };
}

/** The values of `perTask` that set up the package of an import. */
export function settingUp({ setUps = [] }: CapturedImport): CapturedPerTask[] {
  return setUps.flatMap(({ perTasks = [] }) => perTasks);
}

/** What ships because this value does, with no step between them. */
export function neighboursOf(value: Captured): Captured[] {
  return linksOf(value).flatMap(([held]) => (held && held.kind !== 'primitive' ? [held] : []));
}

function linksOf(value: Captured): Link[] {
  switch (value.kind) {
    case 'array':
    case 'set':
      return value.items.map((item, index) => [item, { item: index }]);
    case 'map':
      return value.entries.flatMap((entry, index) =>
        entry.map((part): Link => [part, { item: index }]),
      );
    case 'object': {
      const made = value.madeFrom ? [value.instanceOf, ...value.madeFrom] : [];
      const others = [value.prototypeOf, value.core, ...made];
      return [...memberLinks(value), ...others.map((other): Link => [other, undefined])];
    }
    case 'function':
      return [
        ...shippedVariables(value).map(([variable, held]): Link => [
          held,
          held === value.origin ? undefined : { variable },
        ]),
        [shippedThis(value), { variable: 'this' }],
        [value.superValue, { variable: 'super' }],
        ...memberLinks(value),
      ];
    case 'import':
      return [value.make, ...settingUp(value)].map((part): Link => [part, undefined]);
    case 'perTask':
      return [[value.make, undefined]];
    default:
      return [];
  }
}

function memberLinks(value: Captured & Members): Link[] {
  const properties = (value.properties ?? []).flatMap(
    ({ key, value: held, get, set, optional }) => {
      const [symbol, step] =
        typeof key === 'string' ? [undefined, { member: key }] : [key, undefined];
      return [symbol, held, get, set].map((part): Link => [part, step, optional]);
    },
  );
  return [
    ...[...value.members].map(([member, held]): Link => [held, { member }]),
    ...properties,
    [shippedParent(value), undefined],
  ];
}
