import type {
  Captured,
  CapturedFunction,
  CapturedImport,
  CapturedUnusable,
} from '../../analysis/captured.js';
import { libraryName } from '../../analysis/captured.js';
import { isAsync } from '../../analysis/function-form.js';
import { reachFrom, type Reach } from './reach.js';
import { usesExpr } from './uses-expr.js';

/** Why a lambda cannot run on a cluster. */
export interface Refusal {
  readonly lambda: CapturedFunction;
  readonly value: CapturedUnusable | CapturedFunction | CapturedImport;
  /** Whole sentences, ending with what to do. */
  readonly reason: string;
}

/** How a lambda is run. */
export interface Running {
  /** Whether its result is awaited, so that it and what it calls may be async. */
  readonly isAwaited?: boolean | undefined;
}

const SQL_IN_NODE =
  'An `expr` is SQL, and this one is inside code that runs in Node, or is given a value from ' +
  'there. Give each a `select` of its own, and pass the value on in the row.';

export function findRefusal(lambda: CapturedFunction, running?: Running): Refusal | undefined {
  return refusalAmong(reachFrom([lambda]), running);
}

export function refusalAmong(
  reached: ReadonlyMap<Captured, Reach>,
  { isAwaited }: Running = {},
): Refusal | undefined {
  for (const [value, reach] of reached) {
    if (reach.optional) continue;
    if (value.kind === 'unusable') {
      return { lambda: reach.root, value, reason: describeUnusable(value, reach) };
    }
    if (value.kind === 'import') {
      if (libraryName(value) === 'expr' && usesExpr(reach.root))
        return { lambda: reach.root, value, reason: SQL_IN_NODE };
      const reason = value.setUps?.find(({ refusal }) => refusal !== undefined)?.refusal;
      if (reason !== undefined) return { lambda: reach.root, value, reason };
    }
    if (!isAwaited && value.kind === 'function' && isUsersCode(value) && isAsync(value.source)) {
      const reason =
        `${reach.path === '' ? 'The lambda' : subject(reach.path, reach)} is an async function, and ` +
        'nothing here would await it. Use `selectAsync` or `forEachAsync`, or await what it needs ' +
        'beforehand.';
      return { lambda: reach.root, value, reason };
    }
  }
  return undefined;
}

function isUsersCode(fn: CapturedFunction): boolean {
  return !fn.isMembersOnly && fn.package === undefined;
}

export function describeUnusable({ what, path, fix }: CapturedUnusable, reach: Reach): string {
  return (
    `${subject(path, reach)} is ${what}, which cannot be sent to the cluster. ` +
    (fix ?? 'Read the data that you need from it into a constant, outside the lambda.')
  );
}

function subject(path: string, { through }: Reach): string {
  const functions: string[] = [];
  for (let step = through; step; step = step.through) functions.unshift(`\`${step.path}\``);
  return `\`${path}\`${functions.length > 0 ? `, reached through ${functions.join(' and then ')},` : ''}`;
}
