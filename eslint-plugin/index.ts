import type { ESLint, Linter } from 'eslint';
import { presets, type PresetName } from './presets.js';
import { rules } from './rules/index.js';
import { manifest } from './rules/manifest.js';

const base: ESLint.Plugin = {
  meta: { name: manifest.name, version: manifest.version, namespace: 'dfsp' },
  // typescript-eslint and ESLint describe the same rule objects with types that do not match.
  rules: rules as unknown as ESLint.Plugin['rules'],
};

/**
 * Rules that show what will not behave on Spark as it does locally.
 *
 * @example
 * import dfsp from 'typespark/eslint-plugin';
 * export default [dfsp.configs.recommended, { rules: { 'dfsp/DFSP007': 'error' } }];
 */
const plugin: ESLint.Plugin & { readonly configs: Record<PresetName, Linter.Config> } =
  Object.assign(base, { configs: presets(base) });

export default plugin;
