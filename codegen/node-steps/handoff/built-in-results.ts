/** A primitive type. `null` agrees with every other. */
export type Known = 'null' | 'boolean' | 'string' | 'number' | 'bigint';

const table = (entries: Partial<Record<Known, string>>): ReadonlyMap<string, Known> =>
  new Map(
    Object.entries(entries).flatMap(([result, names]) =>
      names
        .trim()
        .split(/\s+/)
        .map(name => [name, result as Known] as const),
    ),
  );

/** What global functions return. Everything in `Math` returns a number. */
export const GLOBAL_RESULTS = table({
  string: `String String.fromCharCode String.fromCodePoint JSON.stringify atob btoa
    encodeURI encodeURIComponent decodeURI decodeURIComponent`,
  number:
    'Number Number.parseInt Number.parseFloat parseInt parseFloat Date.now Date.parse Date.UTC',
  boolean: `Boolean Array.isArray Object.is isNaN isFinite
    Number.isNaN Number.isFinite Number.isInteger Number.isSafeInteger`,
  bigint: 'BigInt',
});

/** What the methods of primitives return, by `receiver.method`. */
export const METHOD_RESULTS = table({
  string: `number.toFixed number.toPrecision number.toExponential number.toString
    number.toLocaleString bigint.toString bigint.toLocaleString string.at string.charAt
    string.concat string.normalize string.padEnd string.padStart string.repeat string.replace
    string.replaceAll string.slice string.substring string.toLowerCase string.toUpperCase
    string.toLocaleLowerCase string.toLocaleUpperCase string.trim string.trimEnd string.trimStart`,
  number: `string.charCodeAt string.codePointAt string.indexOf string.lastIndexOf
    string.localeCompare string.search`,
  boolean: 'string.includes string.startsWith string.endsWith',
});
