import { transformSync } from 'esbuild';
import _ from 'lodash';
import { typeErrors } from '../../../support/type-check.js';
import * as helpers from './helpers.js';

export type Lambda = (row: unknown) => unknown;

const IMPORTS = `
import { ${Object.keys(helpers).join(', ')} } from './helpers.js';
import type { Address, Fixes, Item, Order } from './helpers.js';
declare const _: {
  pull<T>(list: T[], value: T): T[];
  uniq<T>(list: T[]): T[];
  compact<T>(list: T[]): T[];
  max<T>(list: T[]): T | undefined;
  identity<T>(value: T): T;
};`;

/** For each source, whether it compiles under `strict`. */
export function areStrict(sources: readonly string[]): boolean[] {
  const pathOf = (index: number) => `test/spark/node-steps/functions/program-${index}.ts`;
  const files = sources.map((source, index) => [pathOf(index), `${IMPORTS}\n${source}`]);
  const wrong = new Set(typeErrors(Object.fromEntries(files)).map(error => error.split(':')[0]));
  return sources.map((_, index) => !wrong.has(pathOf(index)));
}

/** The `f` that each source declares. All are in one script, since capture pays for each script. */
export function lambdasOf(sources: readonly string[], variables: object = {}): Lambda[] {
  const scope = { ...helpers, _, ...variables };
  const modules = sources.map(source => `(() => {\n${source}\nreturn f;\n})()`);
  const { code } = transformSync(`const all = [${modules.join(',\n')}];`, { loader: 'ts' });
  const script = new Function(...Object.keys(scope), `'use strict';\n${code}\nreturn all;`);
  return script(...Object.values(scope));
}
