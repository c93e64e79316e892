import type { CapturedFunction } from '../../../codegen/analysis/captured.js';
import { rehearsalModule } from '../../../codegen/node-steps/module/closure-module.js';
import { rehearse } from '../rehearsal/rehearse.js';
import type { State } from '../rehearsal/state.js';
import { callsPackage, initialisersIn, startsAtPackage } from '../source/initialisers.js';
import { userModulesContaining, userModulesUsing } from '../source/user-modules.js';
import { liveValuesThrough } from './live-values.js';
import { objectState, type ObjectState } from './object-state.js';
import { compileRecipe, recipesFor, type Recipe } from './recipes.js';
import { recordState } from './record-state.js';

/** What is known of how the lambda came to an object. */
export interface Clues {
  /** The variable or property in which it was found. */
  readonly name: string;
  /** The package that made it. Without it, only a package's own call under `name` is considered. */
  readonly package: string | undefined;
  /** Some of the user's functions, through which variables can be read. */
  readonly functions: readonly object[];
}

type Capture = (make: object) => CapturedFunction;

const MOST_RECIPES = 200;

/** The recipe being tried for each object, which a search that leads back to the object reuses. */
const onTrial = new Map<object, object>();

/**
 * A function that makes a package's object again, from the user's source. Each candidate is run in
 * a process of its own, and is taken only if its result is like the object.
 */
export function findRecipe(object: object, clues: Clues, capture: Capture): object | undefined {
  if (onTrial.has(object)) return onTrial.get(object);
  const named = userModulesContaining(clues.name)
    .flatMap(initialisersIn)
    .filter(({ node, module }) => module.nameGivenTo(node) === clues.name)
    .filter(initialiser => clues.package !== undefined || callsPackage(initialiser));
  if (named.length === 0 && clues.package === undefined) return undefined;
  const held = objectState(object);
  if (!held) return undefined;

  const live = liveValuesThrough([...held.callbacks, ...clues.functions]);
  const firstLike = (recipes: readonly Recipe[]): object | undefined => {
    const tried = recipes.slice(0, MOST_RECIPES).map(({ make }) => make);
    try {
      const captured = tried.map(make => (onTrial.set(object, make), capture(make)));
      return tried[positionOfMatch(held.state, captured)];
    } finally {
      onTrial.delete(object);
    }
  };
  // The comparison skips some values, so a candidate must also have the right name or use those
  // same values.
  const byName = named
    .flatMap(initialiser => recipesFor(initialiser, live))
    .filter(recipe => named.length === 1 || usesAllSkipped(recipe, held));
  const others = (name: string): Recipe[] =>
    userModulesUsing(name)
      .flatMap(initialisersIn)
      .filter(initialiser => startsAtPackage(initialiser, name))
      .flatMap(initialiser => recipesFor(initialiser, live))
      .filter(recipe => usesAllSkipped(recipe, held));
  return (
    firstLike(byName) ??
    (clues.package === undefined ? undefined : firstLike(others(clues.package)))
  );
}

function usesAllSkipped({ values }: Recipe, { skipped }: ObjectState): boolean {
  return skipped.every(ways => ways.some(value => values.has(value)));
}

function positionOfMatch(state: State, makers: readonly CapturedFunction[]): number {
  if (makers.length === 0) return -1;
  const { text, data } = rehearsalModule(makers);
  const results = rehearse({ kind: 'object', state, text, data }) ?? [];
  const distances = results.map(differences =>
    differences?.every(({ kind }) => kind === 'filled') ? differences.length : Infinity,
  );
  const least = Math.min(...distances);
  return least === Infinity ? -1 : distances.indexOf(least);
}

/** Whether a fresh load of a package has all of a class's methods. zod adds them as it goes. */
export function hasMethodsAfresh(prototype: object, capture: Capture): boolean {
  const count = compileRecipe('() => Object.getOwnPropertyNames(it).length', { it: prototype });
  const state = recordState('object', [count()], () => ({}));
  return positionOfMatch(state, [capture(count)]) === 0;
}
