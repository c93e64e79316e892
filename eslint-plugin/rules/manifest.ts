import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

const require = createRequire(import.meta.url);
const path = require.resolve('typespark/package.json');

export const manifest = require(path) as { readonly name: string; readonly version: string };

/** A rule's page in the installed package, so that it always matches the installed rule. */
export function docsUrl(rule: string): string {
  return new URL(`docs/rules/${rule}.md`, pathToFileURL(path)).href;
}
