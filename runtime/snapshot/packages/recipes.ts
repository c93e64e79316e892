import type { AnyNode } from 'acorn';
import { compileFunction } from 'node:vm';
import { rootOf } from '../../../codegen/syntax/root-of.js';
import type { Initialiser } from '../source/initialisers.js';
import { ProgramSlice, type LiveValues } from '../source/program-slice.js';
import { sitesIn } from '../source/set-up-sites.js';
import { inputName, textOfSlice } from '../source/slice-text.js';
import type { UserModule } from '../source/user-module.js';
import { markImport, markRecipe } from '../values/marks.js';

/** A function that runs an initialiser again. It is captured and shipped, and never called here. */
export interface Recipe {
  readonly make: () => unknown;
  /** The values of the running program that it uses. */
  readonly values: ReadonlySet<unknown>;
}

/**
 * The ways to run an initialiser again: by itself, and followed by more and more of the statements
 * that may change its variable, as `ajv.addFormat(…)` does. The longest comes first.
 */
export function recipesFor(initialiser: Initialiser, live: LiveValues): Recipe[] {
  const { node, module } = initialiser;
  const parent = module.parentOf(node);
  const declarator =
    parent?.type === 'VariableDeclarator' && parent.id.type === 'Identifier' ? parent : undefined;
  const start = (): ProgramSlice =>
    declarator
      ? new ProgramSlice(live).add(declarator, module)
      : new ProgramSlice(live).addNeedsOf(node, module);
  if (!start().isComplete) return [];

  const changes = (declarator ? changesTo(declarator, module) : []).filter(
    unit => start().add(unit, module).isComplete,
  );
  return Array.from({ length: changes.length + 1 }, (_, dropped) => {
    const kept = changes.slice(0, changes.length - dropped);
    const slice = kept.reduce((all, unit) => all.add(unit, module), start());
    return compile(slice, initialiser, declarator?.id ?? node);
  });
}

function changesTo(declarator: AnyNode, module: UserModule): AnyNode[] {
  const isTarget = (node: AnyNode): boolean => {
    const root = rootOf(node);
    return root.type === 'Identifier' && module.declarationOf(root.name, root) === declarator;
  };
  const around = new Set(sitesIn(module, isTarget).flatMap(({ node }) => module.ancestorsOf(node)));
  return module
    .unitsOf(module.blockOf(declarator))
    .filter(unit => around.has(unit) && !unit.type.includes('Declar'));
}

function compile(slice: ProgramSlice, initialiser: Initialiser, result: AnyNode): Recipe {
  const inputs = slice.inputs();
  const values = inputs.map(input => (input.kind === 'import' ? markImport(input) : input.value));
  const body = textOfSlice(slice, [], { result: { module: initialiser.module, node: result } });
  const variables = Object.fromEntries(values.map((value, index) => [inputName(index), value]));
  return { make: compileRecipe(`() => {\n${body}\n}`, variables), values: new Set(values) };
}

/** Compiles a function that closes over these variables, and is captured as the user's own. */
export function compileRecipe(source: string, variables: Record<string, unknown>): () => unknown {
  const enclose = compileFunction(`return ${source};`, Object.keys(variables));
  const recipe = Reflect.apply(enclose, undefined, Object.values(variables)) as () => unknown;
  markRecipe(recipe);
  return recipe;
}
