import fc from 'fast-check';
import { t } from 'typespark';

/** Most columns allow nulls, as Parquet's do, but only the `maybe` ones hold any. */
export const schema = t.object({
  id: t.int,
  double: t.double.nullable(),
  other: t.double,
  float: t.float.nullable(),
  int: t.int.nullable(),
  small: t.short,
  long: t.long.nullable(),
  price: t.decimal(15, 2).nullable(),
  wide: t.decimal(38, 18),
  text: t.string.nullable(),
  word: t.string,
  numeral: t.string,
  flag: t.boolean.nullable(),
  at: t.timestamp.nullable(),
  day: t.date,
  clock: t.timestampNtz,
  doubles: t.array(t.double.nullable()).nullable(),
  ints: t.array(t.int),
  words: t.array(t.string.nullable()).nullable(),
  counts: t.map(t.string, t.double),
  items: t.array(t.object({ name: t.string, size: t.int })),
  maybeNumber: t.double.nullable(),
  maybeText: t.string.nullable(),
  maybeFlag: t.boolean.nullable(),
  maybeItem: t.object({ name: t.string, size: t.int }).nullable(),
  maybeWords: t.array(t.string.nullable()).nullable(),
});

const { MAX_SAFE_INTEGER, MAX_VALUE, MIN_VALUE } = Number;
const DAY = 86_400_000;

const double = fc.oneof(
  fc.constantFrom(0, -0, NaN, Infinity, -Infinity),
  fc.constantFrom(0.5, -0.5, 1.5, -2.5, 0.1, -0.7, 0.49999999999999994, 1e-7, 1e7, 1e21, 2e23),
  fc.constantFrom(2 ** 31, -(2 ** 31), 2 ** 32 + 5, 2 ** 53, 2 ** 63, MAX_VALUE, MIN_VALUE),
  fc.integer({ min: -4, max: 6 }),
  fc.integer({ min: -1e6, max: 1e6 }).map(cents => cents / 100),
);
const small = fc.integer({ min: -4, max: 6 });
const int = fc.oneof(small, fc.constantFrom(2 ** 31 - 1, -(2 ** 31)), fc.integer());
const long = fc.oneof(
  int,
  fc.constantFrom(MAX_SAFE_INTEGER, -MAX_SAFE_INTEGER),
  fc.maxSafeInteger(),
);

const piece = fc.constantFrom(
  ...['a', 'a', 'b', 'ab', 'A', 'Z', '1', '20', ' ', ',', '.', '%', '_', '$&', '\\', "'"],
  ...['\n', '\r', '\t', '\0', '\u00a0', '\u2028', '\ufeff', 'é', 'ß', 'İ', 'ſ', 'Σ', '한'],
  ...['😀', '😀', '😁', '𐐨', '\uffff', '\ufffd', '\u{10e03d}', '\u{10f000}'],
);
const ascii = fc.string({ unit: fc.constantFrom('a', 'b', 'A', '1', ' ', ','), maxLength: 6 });
const text = fc.oneof(
  ascii,
  fc.string({ unit: piece, maxLength: 6 }),
  fc.string({ unit: piece, maxLength: 2 }),
);
const numeral = fc.oneof(
  fc.constantFrom(
    '',
    ' ',
    '12',
    ' 1.5\n',
    '-0',
    '+.5',
    '5.',
    '1e3',
    '1e',
    '1E-400',
    '12abc',
    '1d',
    '1f',
  ),
  fc.constantFrom(
    '0x1F',
    '-0x1F',
    '0x',
    '0b11',
    '0o17',
    '1_0',
    'Infinity',
    '-Infinity',
    'inf',
    'NaN',
  ),
  double.map(String),
);

/** New York's clocks went forward and back at the first two, and Lord Howe's at the others. */
const CHANGES = [
  '2021-03-14T07:00Z',
  '2021-11-07T06:00Z',
  '2021-10-02T15:30Z',
  '2021-04-03T15:00Z',
];
const time = fc.oneof(
  fc
    .tuple(
      fc.constantFrom(...CHANGES),
      fc.integer({ min: -24, max: 24 }),
      fc.constantFrom(0, -1, 1),
    )
    .map(([change, halfHours, millis]) => Date.parse(change) + halfHours * 1_800_000 + millis),
  fc.constantFrom(0, -1, Date.parse('1582-10-10T00:00Z'), Date.parse('2024-02-29T23:59:59.999Z')),
  fc.integer({ min: -4e12, max: 8e12 }),
);
const item = fc.record({ name: text, size: small }, { noNullPrototype: true });
const list = <T>(element: fc.Arbitrary<T>) => fc.array(element, { maxLength: 4 });
const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { freq: 3 });

const row = fc.record({
  double,
  other: double,
  float: double.map(Math.fround),
  int,
  small,
  long,
  price: fc.oneof(
    small,
    fc.integer({ min: -1000, max: 1000 }).map(cents => cents / 100),
  ),
  wide: fc.oneof(small, fc.constantFrom(0.1, 1e-18, 1e19, -2.5, 1 / 3)),
  text,
  word: text,
  numeral,
  flag: fc.boolean(),
  at: time.map(millis => new Date(millis)),
  day: time.map(millis => new Date(Math.floor(millis / DAY) * DAY)),
  clock: time.map(millis => new Date(millis)),
  doubles: list(double),
  ints: list(int),
  words: list(text),
  counts: list(fc.tuple(text, double)).map(entries => new Map(entries)),
  items: list(item),
  maybeNumber: maybe(double),
  maybeText: maybe(text),
  maybeFlag: maybe(fc.boolean()),
  maybeItem: maybe(item),
  maybeWords: maybe(list(maybe(text))),
});

export function awkwardRows(seed: number, count: number) {
  return fc
    .sample(row, { seed, numRuns: count, unbiased: true })
    .map((values, id) => ({ id, ...values }));
}
