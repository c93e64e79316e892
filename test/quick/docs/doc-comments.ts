import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../support/type-check.js';

/** An example that is only a lambda gets the types of its parameters from a call that takes it. */
const CALLS: [start: RegExp, call: (lambda: string) => string][] = [
  [/^g =>/, lambda => `orders.groupBy(o => o.category).select(${lambda})`],
  [/^s =>/, lambda => `orders.withWindow(${lambda}, o => o)`],
  [/^\(o, w\) =>/, lambda => `orders.withWindow(s => s, ${lambda})`],
];

/** Every `@example` in the doc comments of a folder. */
export function examplesIn(folder: string): { place: string; code: string }[] {
  return readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
    .filter(name => name.endsWith('.ts'))
    .flatMap(name => {
      const text = readFileSync(join(root, folder, name), 'utf8');
      return [...text.matchAll(/@example\n(.*?)^ *\*(?:\/| @)/gms)].map(match => {
        const code = (match[1] ?? '').replace(/^ *\* ?/gm, '');
        const [, call] = CALLS.find(([start]) => start.test(code)) ?? [];
        const line = text.slice(0, match.index).split('\n').length;
        return { place: `${folder}/${name}:${line}`, code: call?.(code) ?? code };
      });
    });
}
