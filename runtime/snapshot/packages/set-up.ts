import type { AnyNode } from 'acorn';
import { relative } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type {
  CapturedImport,
  ModuleFile,
  PackageSetUp,
} from '../../../codegen/analysis/captured.js';
import { isObject } from '../inspector/reflection.js';
import type { Difference } from '../rehearsal/differences.js';
import { rehearse } from '../rehearsal/rehearse.js';
import type { State } from '../rehearsal/state.js';
import { repeats, type Change } from '../source/changes.js';
import { exportsOf } from '../source/loaded-modules.js';
import { hasSideEffects, packageName } from '../source/package-folder.js';
import { ProgramSlice } from '../source/program-slice.js';
import type { SetUpSite } from '../source/set-up-sites.js';
import { inputName, textOfSlice } from '../source/slice-text.js';
import { distinctFiles, packageSource, type PackageSource, type Step } from './package-source.js';
import { packageState } from './package-state.js';

/** Some steps, and how the program's package differs from a fresh one on which they have run. */
interface Outcome {
  readonly steps: readonly Step[];
  /** The sites that those steps are known to run. */
  readonly repeated: readonly SetUpSite[];
  readonly differences: readonly Difference[];
}

/**
 * How an executor comes to have a package as the program has it now. `ownChanges` are those that the
 * shipped code makes to it itself.
 */
export function setUpOf(folder: string, ownChanges: readonly Change[]): PackageSetUp {
  const source = packageSource(folder);
  const name = packageName(folder);
  const loads = distinctFiles([
    ...(hasSideEffects(folder) ? source.entries : []),
    ...source.effects,
  ]);
  const setUp = { name, folder, loads, keeps: defaultFunctions(source.entries) };
  if (source.sites.length === 0) return setUp;

  const outcome = bestOutcome(source, loads);
  const { steps = [], repeated = [], differences = [] } = outcome ?? {};
  const left = source.sites.filter(site => !repeated.includes(site));
  const evident = left.filter(({ isEvident }) => isEvident);
  // With no evident set-up left over, whatever the package has gained is its own lazy loading.
  const difference = differences.find(({ kind }) => kind === 'changed' || evident.length > 0);
  const notRedone = unrepeated(evident, ownChanges, differences);
  const isRedone = ownChanges.length > 0 && notRedone.length === 0;
  const isUnlike = outcome ? difference !== undefined : evident.length > 0;
  return {
    ...setUp,
    statements: steps.length > 0 ? statementsOf(steps, source) : undefined,
    refusal:
      isUnlike && !isRedone
        ? refusal(name, difference, notRedone[0] ?? left[0] ?? source.sites[0])
        : undefined,
  };
}

/** The sites that may have caused the differences, and that no change in the shipped code repeats. */
function unrepeated(
  sites: readonly SetUpSite[],
  changes: readonly Change[],
  differences: readonly Difference[],
): SetUpSite[] {
  const paths = differences.map(({ path }) => path.split(/[^\w$]+/));
  const gives = ({ options }: SetUpSite, path: readonly string[]): boolean =>
    options?.some(option => path.includes(option)) ?? false;
  const isAllNamed = paths.length > 0 && paths.every(path => sites.some(site => gives(site, path)));
  return sites
    .filter(site => !isAllNamed || !site.options || gives(site, paths.flat()))
    .filter(site => !changes.some(change => repeats(change, site, paths.flat())));
}

/**
 * lodash-es says that it has no side effects, yet the module of its default export is what gives
 * `chain` its methods.
 */
function defaultFunctions(entries: readonly ModuleFile[]): CapturedImport[] {
  return entries.flatMap(file => {
    const exports = exportsOf(file);
    const isFunction = isObject(exports) && typeof Reflect.get(exports, 'default') === 'function';
    return isFunction ? [{ kind: 'import', ...file, path: ['default'] }] : [];
  });
}

/** Steps that are evidently set-up are tried first, so the others run only if they are needed. */
function bestOutcome(source: PackageSource, loads: readonly ModuleFile[]): Outcome | undefined {
  const roots = source.entries.filter(file => exportsOf(file) !== undefined);
  if (roots.length === 0) return undefined;
  const setters = new Set(source.sites.map(({ name }) => name));
  const state = packageState(roots.map(exportsOf), setters, source.modules);
  const attempt = (steps: readonly Step[]): Outcome | undefined =>
    closestPrefix(steps, source, { state, roots, loads });

  const evident = source.steps.filter(({ sites }) => sites.some(({ isEvident }) => isEvident));
  const first = attempt(evident);
  if (!first?.differences.length || evident.length === source.steps.length) return first;
  const second = attempt(source.steps);
  return second && second.differences.length < first.differences.length ? second : first;
}

/** The program may not have come to the last steps yet, so each number of them is compared. */
function closestPrefix(
  steps: readonly Step[],
  source: PackageSource,
  request: { state: State; roots: readonly ModuleFile[]; loads: readonly ModuleFile[] },
): Outcome | undefined {
  const units: AnyNode[] = [];
  const isStep = (unit: AnyNode): boolean => steps.some(step => step.unit === unit);
  const before = (unit: AnyNode): string =>
    `${isStep(unit) ? '$$compare(); ' : ''}$$unit(${units.push(unit) - 1}); `;
  const { code, inputs } = statementsOf(steps, source, before, '$$compare();');
  const reply = rehearse({ kind: 'setUp', ...request, code, inputs });
  if (!reply) return undefined;

  const failed = reply.failedAt === undefined ? undefined : units[reply.failedAt];
  if (failed) {
    const needsIt = ({ slice }: Step): boolean =>
      [...slice.parts.values()].some(part => part.units.has(failed));
    return closestPrefix(
      steps.filter(step => !needsIt(step)),
      source,
      request,
    );
  }
  // A step may only mention the function that a site is in, and then it changes nothing.
  const { checkpoints } = reply;
  const sitesRun = steps.map(({ sites }, index) =>
    isDeepStrictEqual(checkpoints[index], checkpoints[index + 1])
      ? sites.filter(({ node, module }) => !module.isInFunction(node))
      : sites,
  );
  return checkpoints
    .map((differences, count) => ({
      steps: steps.slice(0, count),
      repeated: sitesRun.slice(0, count).flat(),
      differences,
    }))
    .reduce((best, next) => (next.differences.length <= best.differences.length ? next : best));
}

function statementsOf(
  steps: readonly Step[],
  { modules }: PackageSource,
  before: (unit: AnyNode) => string = () => '',
  after = '',
): NonNullable<PackageSetUp['statements']> {
  const slice = steps.reduce((all, { unit, module }) => all.add(unit, module), new ProgramSlice());
  const inputs = slice.inputs().filter(input => input.kind === 'import');
  const parameters = inputs.map((_, position) => inputName(position)).join(', ');
  const code = `(${parameters}) => {\n${textOfSlice(slice, modules, { before })}${after}}`;
  return { code, inputs };
}

function refusal(
  name: string,
  difference: Difference | undefined,
  site: SetUpSite | undefined,
): string {
  const where = difference?.path.replace(/^\.(default\b)?\.?/, '');
  const cause = site && `, perhaps by \`${site.name}\` in ${relative('.', site.module.file)}`;
  return (
    `The package ${name} has been set up in a way that cannot be repeated on the cluster` +
    `${cause ?? ''}.${where ? ` It differs from a fresh copy at \`${where}\`.` : ''} Only ` +
    "statements at a module's top level that need no I/O and no `process.env` are repeated. Move " +
    'the set-up there, or do it in `perTask(() => { … })` and read its `.value` in the lambda.'
  );
}
