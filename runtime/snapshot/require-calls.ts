import { isBuiltin } from 'node:module';
import type { Captured } from '../../codegen/analysis/captured.js';
import type { Access } from '../../codegen/analysis/walk.js';
import { generatedFunction, replaceDraft, unusable, type DraftFunction } from './draft.js';
import { ownValue } from './inspector/reflection.js';

interface Require {
  readonly draft: DraftFunction;
  readonly modules: Map<string, Captured>;
  readonly require: NodeJS.Require;
  readonly path: string;
}

export function isRequire(value: object): value is NodeJS.Require {
  return (
    typeof value === 'function' &&
    typeof ownValue(value, 'resolve') === 'function' &&
    'cache' in value &&
    'extensions' in value
  );
}

/** Replaces a function's `require` with a table of the modules that it requires by name. */
export class RequireCalls {
  readonly #requires = new Map<Captured, Require>();

  constructor(private readonly withSetUp: (module: Captured) => Captured) {}

  describe(require: NodeJS.Require, path: string): Captured {
    const modules = new Map<string, Captured>();
    const draft = generatedFunction('id => modules[id]', {
      modules: { kind: 'object', members: modules },
    });
    this.#requires.set(draft, { draft, modules, require, path });
    return draft;
  }

  visit({ value, role, rest, use }: Access): void {
    const found = this.#requires.get(value);
    if (!found || role === 'touch') return;
    const [call] = use.ancestors;
    const [id] =
      role === 'call' && rest.length === 0 && call?.type === 'CallExpression' ? call.arguments : [];
    if (id?.type === 'Literal' && typeof id.value === 'string') {
      found.modules.set(id.value, this.withSetUp(resolve(found, id.value)));
    } else {
      const fix = "Name the module in the call, as in `require('node:crypto')`.";
      replaceDraft(found.draft, unusable('`require`, with no fixed module name', found.path, fix));
    }
  }
}

function resolve({ require, path }: Require, id: string): Captured {
  if (isBuiltin(id)) return { kind: 'import', module: id.replace(/^(node:)?/, 'node:'), path: [] };
  try {
    return { kind: 'import', module: require.resolve(id), path: [], commonJs: true };
  } catch {
    return unusable('a module that is not installed', `${path}('${id}')`, 'Install it.');
  }
}
