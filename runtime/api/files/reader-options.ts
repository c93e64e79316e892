import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { suggestFields } from '../../../codegen/types/find-field.js';
import type { Driver } from '../../session/driver.js';
import type { FileFormat } from '../../session/file-format.js';
import { resolvePath } from '../../session/resolve-path.js';
import type { CsvOptions } from './file-options.js';

type Rule = readonly [expected: string, holds: (value: unknown) => boolean];

const spelled = (expected: string, pattern: RegExp): Rule => [
  expected,
  value => ['string', 'number', 'boolean'].includes(typeof value) && pattern.test(String(value)),
];
const anything = spelled('a string, number or boolean', /^/);
const text = spelled('a string that is not empty', /./s);
const flag = spelled('true or false', /^(true|false)$/);
const character = spelled('one character', /^[^\r\n]?$/);

const FILE = { pathGlobFilter: text, recursiveFileLookup: flag, basePath: text };
const COLUMNAR = { ...FILE, mergeSchema: flag };
const TEXT = {
  ...FILE,
  encoding: text,
  multiLine: flag,
  dateFormat: text,
  timestampFormat: text,
  timeZone: text,
};

const RULES: Record<FileFormat | 'text', Readonly<Record<string, Rule>>> = {
  parquet: COLUMNAR,
  orc: COLUMNAR,
  json: TEXT,
  text: { pathGlobFilter: text, recursiveFileLookup: flag, encoding: text },
  csv: {
    ...TEXT,
    delimiter: spelled('some characters other than a line break', /^[^\r\n]+$/),
    header: flag,
    skipLines: spelled('a whole number', /^\d+$/),
    decimalSeparator: spelled("'.' or ','", /^[.,]$/),
    nullValue: anything,
    padShortRows: flag,
    quote: character,
    escape: character,
    comment: character,
  },
};

/** Spark's second names for options that we have. */
const ALIASES = new Map([
  ['sep', 'delimiter'],
  ['charset', 'encoding'],
]);

const BAD_ROWS = 'A bad row is an error unless you pass `skipBadRows`.';
const SPECIAL_NUMBERS = 'NaN, Inf and Infinity are always understood; see also `nullValue`.';

/** Spark's options for work that we do ourselves, which would otherwise be ignored. */
const REPLACED = new Map([
  ['mode', BAD_ROWS],
  ['columnnameofcorruptrecord', BAD_ROWS],
  ['enforceschema', 'A schema is always matched to the header by name.'],
  ['samplingratio', 'Inference reads every row; pass a `schema` to avoid it.'],
  ['locale', 'Use `decimalSeparator` and `dateFormat`.'],
  ['timestampntzformat', 'Use `timestampFormat`.'],
  ['nanvalue', SPECIAL_NUMBERS],
  ['positiveinf', SPECIAL_NUMBERS],
  ['negativeinf', SPECIAL_NUMBERS],
  ['path', 'The path is the first argument.'],
]);

/** The options for the driver, checked, as text under lower-case names: Spark ignores their case. */
export function readerOptions(
  driver: Driver,
  format: keyof typeof RULES,
  options: CsvOptions<unknown>,
): Record<string, string> {
  const rules = RULES[format];
  const handled = [
    ...(format === 'text' ? [] : ['schema']),
    'sparkOptions',
    ...('multiLine' in rules ? ['skipBadRows'] : []),
  ];
  const own = Object.entries(options).filter(
    ([name, value]) => value !== undefined && !handled.includes(name),
  );
  for (const [name] of own) {
    if (!Object.hasOwn(rules, ALIASES.get(name) ?? name)) {
      throw unknownOption(format, name, [...handled, ...Object.keys(rules)]);
    }
  }

  const checked = new Map<string, string>();
  for (const [name, value] of [...Object.entries(options.sparkOptions ?? {}), ...own]) {
    const key = ALIASES.get(name.toLowerCase()) ?? name.toLowerCase();
    if (REPLACED.has(key)) throw unknownOption(format, name, []);
    const [expected, holds] =
      Object.entries(rules).find(([known]) => known.toLowerCase() === key)?.[1] ?? anything;
    if (!holds(value)) throw invalid(`The option \`${name}\` must be ${expected}.`);
    // Hadoop's settings, unlike Spark's options, are case-sensitive.
    checked.set(name.includes('.') ? name : key, String(value));
  }
  const basePath = checked.get('basepath');
  if (basePath !== undefined) checked.set('basepath', resolvePath(driver, basePath));
  return Object.fromEntries(checked);
}

function unknownOption(format: string, name: string, known: string[]): TypesparkError {
  const options = known.map(option => ({ name: option, property: option }));
  const advice =
    REPLACED.get(name.toLowerCase()) ??
    `${suggestFields(options, name)} Other options for Spark's reader go in \`sparkOptions\`.`;
  return invalid(`read.${format} has no option \`${name}\`. ${advice}`);
}

function invalid(explanation: string): TypesparkError {
  return new TypesparkError('INVALID_ARGUMENT', explanation);
}
