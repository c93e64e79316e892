/**
 * Expressions that compile under `strict`, by type. `<string>` stands for another expression of that
 * type. `r` is the row; `x`, `k` and `w` are a number, an index and a string, which callbacks rebind.
 *
 * A row's missing value passes for `undefined` on Spark, and is plain `null` to the oracle. So a `maybe`
 * type may be missing or `null`, an `optional` one `null` or `undefined`, and `anyValue`, which may be all
 * three, stands only where a missing value acts as `null` does.
 */
export type Type = keyof typeof leaves;

const words = (text: string): string[] => text.trim().split(/\s+/);
const each = (names: string, form: (name: string) => string): string[] => words(names).map(form);

const MANY = Array.from({ length: 300 }, (_, index) => index - 20);

/** The variables that the expressions capture. */
export const captured = {
  limit: 2.5,
  nothing: null,
  cutoff: new Date('2021-03-14T07:00:00.001Z'),
  ids: [0, 1, 2.5, -3, NaN, 2 ** 31, 0.1],
  names: ['a', '', '😀', "'", null],
  tags: new Set(['a', 'b', '\ud83d']),
  days: [new Date('2021-03-14'), new Date(-1)],
  many: MANY.map(number => number / 2),
  rates: new Map<string | null, number>([
    ['a', 1.5],
    ['', 0],
    ['😀', -2],
    [null, 7],
  ]),
  labels: new Map([NaN, 0.5, ...MANY].map(number => [number, `#${number}`])),
  codes: new Map(
    [...MANY.map(String), 'a', '😀', '\ud83d', ''].map((code, index) => [code, index / 2]),
  ),
  sizes: { a: 1, b: 2, 1: 3 },
  unset: undefined,
  gaps: [1, null, 0.5],
  unsetOrOne: new Set([undefined, 1]),
  notes: { a: 'x', b: null, '': undefined },
  ranks: new Map<unknown, number>([[undefined, -1], [null, -2], ...MANY.map(n => [n, n] as const)]),
  orSeven: (value: number | null = 7) => value,
  orDash: ({ text = '-' }: { text?: string | null }) => text,
  ifPositive: (value: number) => {
    if (value > 0) return value;
    if (value < -2) return null;
  },
  kindOf: (value: unknown) => {
    switch (value) {
      case undefined:
        return 'unset';
      case null:
        return 'null';
      default:
        return 'set';
    }
  },
};

export const leaves = {
  number: words(`
    r.double r.other r.float r.int r.small r.long r.price r.wide x x k limit
    0 (-0) 1 2 (-1) 3 10 0.1 0.5 (-2.5) 1e21 2147483647 9007199254740991 NaN Infinity`),
  position: words(`r.small r.small r.double r.long k 0 1 1 2 3 (-1) (-2) 1.5 NaN Infinity`),
  string: [
    ...words(
      String.raw`r.text r.text r.word r.word w w r.numeral '' 'a' 'ab' ',' '.' '%' '😀' '\ud83d' '\ude00' '\uffff'`,
    ),
    `' '`,
  ],
  boolean: words('r.flag r.flag true false'),
  date: [...words('r.at r.at r.day r.clock cutoff'), `new Date('2021-03-14')`],
  numbers: words('r.doubles r.doubles r.ints r.ints [1,2.5] ids'),
  strings: words(`r.words r.words ['a','😀']`),
  maybeNumber: words('r.maybeNumber r.maybeNumber nothing'),
  maybeString: words('r.maybeText r.maybeText nothing'),
  maybeBoolean: words('r.maybeFlag r.maybeFlag nothing'),
  optionalNumber: words(`
    nothing unset r.doubles[k] r.ints[1] r.ints.at(k) gaps[k] sizes[w] r.counts.get('a') ifPositive(k)
    (r.flag?null:x) (k>1?undefined:k<0?null:r.price) r.items[k]?.size`),
  optionalString: words(`
    nothing unset r.words[k] w[1] r.text.at(-2) notes[w] (r.flag?null:w) w.match(/a(.)/)?.[1]`),
  optionalItem: words(`
    r.items[k] (r.flag?null:r.items[0]) (k>1?{name:w,size:k}:k<0?null:undefined)`),
  anyValue: words(`
    r.maybeWords?.[k] r.maybeItem?.name (r.flag?r.maybeText:undefined) (r.maybeNumber&&r.ints[k])`),
  pattern: words(String.raw`
    /a/ /^a.$/ /b$/ /^$/ /\s+/ /\S\S/ /[^a]/ /[^]/ /./s /\d+/ /\W/ /\bab?\b/ /s/i /[a-zé]/i /^\w/m /.$/m
    /(a|b)+?1/ /a(?=b)|(?<!a)b/ /😀/ /\ud83d/ /[.%$]/ /a{2,}/ /\\/ /[]/`),
  everywhere: words(String.raw`/a/g /\s+/g /./g /[^a-z]/gi /\b\w/g /(a)|b/g /^./gm /😀+/g`),
  replacement: words(String.raw`'' '-' '[$&]' '$$' '$1$10' '$' '\\' '😀' '\ude00' '1'`),
};

const COMPARISONS = '< <= > >= === !==';
const PARTS = 'FullYear Month Date Day Hours Minutes Seconds Milliseconds';

export const forms: Record<Type, readonly string[]> = {
  number: [
    ...each('+ - * / % + - * / % & | ^ << >> >>>', operator => `(<number> ${operator} <number>)`),
    ...each('- ~', operator => `(${operator}<number>)`),
    ...each('abs sign floor ceil round trunc sqrt fround', name => `Math.${name}(<number>)`),
    ...each('floor ceil round trunc', name => `Math.${name}(r.int / <number>)`),
    ...each('min max', name => `Math.${name}(<number>, <number>)`),
    ...each('min max', name => `Math.${name}(...<numbers>)`),
    ...each('string boolean date maybeNumber maybeString', type => `Number(<${type}>)`),
    ...each('Number parseInt parseFloat', name => `${name}(r.numeral)`),
    ...each('string numbers strings', type => `<${type}>.length`),
    ...each('indexOf lastIndexOf', name => `<string>.${name}(<string>)`),
    ...each('indexOf lastIndexOf', name => `<numbers>.${name}(<number>)`),
    ...each('findIndex findLastIndex', name => `<strings>.${name}(w => <boolean>)`),
    ...each(PARTS, part => `<date>.get${part}()`),
    ...each(PARTS, part => `<date>.getUTC${part}()`),
    '(<number> ** 2)',
    '(+<boolean>)',
    '(<boolean> ? <number> : <number>)',
    '(<number> || <number>)',
    '(<number> && <number>)',
    '(<maybeNumber> ?? <number>)',
    '(<maybeNumber> || <number>)',
    'parseInt(<string>, 10)',
    '<string>.indexOf(<string>, <position>)',
    '<string>.charCodeAt(<position>)',
    '<strings>.indexOf(<string>, <position>)',
    '<numbers>.reduce((total, x) => total + <number>, 0)',
    '<strings>.reduce((x, w, k) => <number>, <number>)',
    '[<number>, ...<numbers>].reduce((total, x) => Math.max(total, <number>))',
    'r.items.reduce((all, item) => ({ sum: all.sum + item.size }), { sum: 0 }).sum',
    'r.counts.size',
    '<date>.getTime()',
    'new Date(<number>).getTime()',
    'new Date(<number>).getUTCDay()',
    'Date.UTC(<number>, <position>, <position>, <number>)',
    ...each('+ - * / % | >>>', operator => `(<optionalNumber> ${operator} <optionalNumber>)`),
    ...each('optionalNumber optionalString anyValue', type => `Number(<${type}>)`),
    '(-<optionalNumber>)',
    '(<optionalString> * 2)',
    'Math.round(<optionalNumber>)',
    'Math.max(<optionalNumber>, <number>)',
    'Math.min(...<strings>.map(w => sizes[w]))',
    'parseFloat(<optionalString>)',
    '<string>.charCodeAt(<optionalNumber>)',
    '<string>.indexOf(<optionalString>, <optionalNumber>)',
    '[1, null].indexOf(<optionalNumber>)',
    '<strings>.map(w => sizes[w]).indexOf(<optionalNumber>)',
    '<strings>.map(w => sizes[w]).reduce((total, x) => total + x, 0)',
    'new Date(<optionalNumber>).getTime()',
  ],
  position: ['<number>', '(<string>.length - <position>)', '<string>.indexOf(<string>)'],
  string: [
    ...each('string number boolean maybeString maybeNumber', type => `(<string> + <${type}>)`),
    ...each('number number boolean numbers maybeBoolean', type => `String(<${type}>)`),
    ...each('toUpperCase toLowerCase trim trimStart trimEnd', name => `<string>.${name}()`),
    ...each('slice substring charAt', name => `<string>.${name}(<position>)`),
    ...each('slice substring substr', name => `<string>.${name}(<position>, <position>)`),
    ...each('padStart padEnd', name => `<string>.${name}(r.small + 2, <string>)`),
    ...each('replace replaceAll', name => `<string>.${name}(<string>, <replacement>)`),
    ...each('pattern everywhere', type => `<string>.replace(<${type}>, <replacement>)`),
    ...each('strings numbers', type => `<${type}>.join(<string>)`),
    '`${<number>}: ${<string>}${<maybeString>}`',
    '(<string>.charAt(0).toUpperCase() + <string>.slice(1))',
    '(<string>.slice(0, 1) + <string>.slice(1))',
    '(<boolean> ? <string> : <string>)',
    '(<string> || <string>)',
    '(<string> && <string>)',
    '(<maybeString> ?? <string>)',
    '(typeof <maybeNumber>)',
    '<number>.toString().padStart(3, "0")',
    '<string>.repeat(Math.abs(r.small) / 2)',
    '<string>.concat(<string>)',
    '<strings>.reduce((all, w) => all + <string>, "")',
    '(r.maybeWords ?? []).join()',
    '<date>.toISOString()',
    ...each('optionalNumber optionalString anyValue', type => `(<string> + <${type}>)`),
    ...each('optionalNumber optionalString optionalItem anyValue', type => `(typeof <${type}>)`),
    ...each('optionalNumber optionalString optionalItem', type => `kindOf(<${type}>)`),
    ...each(
      'slice substring substr',
      name => `<string>.${name}(<optionalNumber>, <optionalNumber>)`,
    ),
    '`${<optionalNumber>} ${<optionalString>} ${<anyValue>}`',
    '(<optionalString> + r.text)',
    '<string>.padEnd(9, <optionalString>)',
    '<string>.concat(<optionalString>)',
    '<strings>.join(<optionalString>)',
    '[<optionalString>, <optionalString>].join()',
    'String(<string>.match(<pattern>)?.length)',
    'String(r.ints.reduce((last, x) => (<boolean> ? x : last), undefined))',
    'String(orSeven(<optionalNumber>))',
    'String(orDash({ text: <optionalString> }))',
    'String({ a: 1, ...{ a: <optionalNumber> } }.a)',
    'String({ ...<optionalItem> }.size)',
    'String({ ...(<boolean> && { a: <optionalNumber> }) }.a)',
    'String((<boolean> ? { a: <optionalNumber> } : {}).a)',
    'r.text.replace(/\\p{Lu}|(.)$/u, "<$&$1>")',
  ],
  boolean: [
    ...each(COMPARISONS, operator => `(<number> ${operator} <number>)`),
    ...each(COMPARISONS, operator => `(<string> ${operator} <string>)`),
    ...each(COMPARISONS, operator => `(<date>.getTime() ${operator} <date>.getTime())`),
    ...each('< >=', operator => `(<date> ${operator} <date>)`),
    ...each('&& || && || === !==', operator => `(<boolean> ${operator} <boolean>)`),
    ...each('maybeNumber maybeString maybeBoolean', type => `(<${type}> === <${type}>)`),
    ...each(
      'boolean boolean number string maybeNumber maybeString maybeBoolean',
      type => `(!<${type}>)`,
    ),
    ...each('isNaN isFinite isInteger isSafeInteger', name => `Number.${name}(<maybeNumber>)`),
    ...each('isNaN isFinite Boolean', name => `${name}(<number>)`),
    ...each('includes startsWith endsWith', name => `<string>.${name}(<string>)`),
    ...each('includes startsWith endsWith', name => `<string>.${name}(<string>, <position>)`),
    ...each('some every', name => `<numbers>.${name}(x => <boolean>)`),
    ...each('some every', name => `<strings>.${name}((w, k) => <maybeString>)`),
    ...each('ids many <numbers>', list => `${list}.includes(<number>)`),
    ...each('tags rates r.counts', collection => `${collection}.has(<string>)`),
    '(<maybeNumber> !== <number>)',
    '(<maybeString> == null)',
    '!!(<string> && <number> || <maybeBoolean>)',
    '<pattern>.test(<string>)',
    '<pattern>.test(<string>)',
    '<strings>.includes(<string>)',
    'names.includes(<maybeString>)',
    '(r.maybeWords?.includes(<maybeString>) ?? false)',
    'days.some(day => day.getTime() === <date>.getTime())',
    'r.items.some(item => item.name === <string> && item.size > <number>)',
    '(<string> in sizes)',
    ...each('< >= === !== ==', operator => `(<optionalNumber> ${operator} <optionalNumber>)`),
    ...each('=== !=', operator => `(<optionalString> ${operator} <optionalString>)`),
    ...each('optionalNumber optionalString optionalItem', type => `(<${type}> === undefined)`),
    ...each('optionalNumber optionalString optionalItem anyValue', type => `(<${type}> !== null)`),
    ...each('gaps.includes unsetOrOne.has ranks.has isNaN', name => `${name}(<optionalNumber>)`),
    '(<optionalNumber> === <optionalString>)',
    '(typeof <optionalItem> === "undefined")',
    '(<strings>[<position>] <= <string>)',
    '([r.at][<position>] > <date>)',
    'names.includes(<optionalString>)',
    '<string>.includes(<optionalString>)',
    '/ll|ed/.test(<optionalString>)',
    '[...r.word].map(w => w[1]).includes(<optionalString>)',
    '[...r.word].map(w => w.match(/a/)).some(found => found === undefined)',
  ],
  date: [
    '(<boolean> ? <date> : <date>)',
    'new Date(<date>.getTime() + r.small * 1800000)',
    'new Date(r.int * 1000.5)',
    'new Date(Date.UTC(<date>.getUTCFullYear(), r.small, 1))',
    'new Date(2021, r.flag ? 2 : 10, r.flag ? 14 : 7, r.small, 30)',
  ],
  numbers: [
    '[<number>, <number>]',
    '[...<numbers>, <number>]',
    '<numbers>.map(x => <number>)',
    '<strings>.map((w, k) => <number>)',
    '<numbers>.filter((x, k) => <boolean>)',
    '<numbers>.flatMap(x => <numbers>)',
    '<numbers>.slice(<position>, <position>)',
    '<numbers>.concat(<numbers>, <number>)',
    '<numbers>.toReversed()',
    '<numbers>.map(Math.round)',
    '<strings>.filter(Boolean).map(Number)',
    '(<boolean> ? <numbers> : [])',
    'r.items.map(item => item.size * <number>)',
    '[...r.counts.values()]',
  ],
  strings: [
    '[<string>, <string>]',
    '[...r.word]',
    '<strings>.map(w => <string>)',
    '<numbers>.map(x => <string>)',
    '<strings>.filter(w => <boolean>)',
    '<strings>.flatMap(w => <strings>)',
    '<strings>.slice(<position>)',
    '<strings>.concat(<strings>)',
    '<string>.split(<string>)',
    '<string>.split("")',
    '<string>.split(",", <position>)',
    '<string>.split(/\\s+|[^\\w]/)',
    '(<string>.match(<everywhere>) ?? [])',
    'r.items.map(item => ({ first: item.name.charAt(0) })).map(({ first }) => first + <string>)',
    'Array.from(r.counts.keys())',
    '<string>.split("", <optionalNumber>)',
    '[...r.word].map(w => ({ second: w[1] })).map(({ second }) => `${second}`)',
    '[...r.word].flatMap(w => (<boolean> ? [w] : undefined)).map(String)',
  ],
  maybeNumber: [
    '<number>',
    '(<boolean> ? <number> : null)',
    '(<maybeNumber> && <number>)',
    ...[
      '<numbers>[<position>]',
      '<numbers>.at(<position>)',
      '<numbers>.find(x => <boolean>)',
      '<numbers>.findLast(x => <boolean>)',
      '<maybeString>?.length',
      'r.maybeItem?.size',
      'r.counts.get(<string>)',
      'rates.get(<maybeString>)',
      'codes.get(<string>)',
      'sizes[<string>]',
      'many[<position>]',
    ].map(form => `(${form} ?? null)`),
  ],
  maybeString: [
    '<string>',
    '(<maybeString> || <maybeString>)',
    '(r.maybeItem && r.maybeItem.name)',
    ...[
      '<string>[<position>]',
      '<string>.at(<position>)',
      '<strings>[<position>]',
      '<strings>.find(w => <boolean>)',
      '<maybeString>?.trim().slice(1)',
      '<string>.match(/(\\w)(.)/)?.[2]',
      'r.maybeWords?.[0]',
      'labels.get(<number>)',
    ].map(form => `(${form} ?? null)`),
  ],
  maybeBoolean: [
    '<boolean>',
    ...each('&& || ??', operator => `(<maybeBoolean> ${operator} <maybeBoolean>)`),
    '(<maybeString>?.startsWith(<string>) ?? null)',
  ],
  optionalNumber: [
    ...each('&& || ??', operator => `(<optionalNumber> ${operator} <optionalNumber>)`),
    ...each('codes rates r.counts', map => `${map}.get(<optionalString>)`),
    '(<boolean> ? <optionalNumber> : <optionalNumber>)',
    '<numbers>[<optionalNumber>]',
    '<numbers>.at(<optionalNumber>)',
    '<numbers>.find(x => <boolean>)',
    '<optionalString>?.length',
    '<optionalItem>?.size',
    '(<optionalItem> && 1)',
    'ranks.get(<optionalNumber>)',
    'many[<position>]',
    'orSeven(<optionalNumber>)',
    'ifPositive(<number>)',
    '(([, second = 2]) => second)([0, <optionalNumber>])',
  ],
  optionalString: [
    ...each('&& || ??', operator => `(<optionalString> ${operator} <optionalString>)`),
    '(<boolean> ? <optionalString> : <optionalString>)',
    '<string>[<optionalNumber>]',
    '<string>.split(",")[<position>]',
    '<strings>.findLast(w => <boolean>)',
    '<optionalString>?.trim().slice(1)',
    '<optionalItem>?.name[0]',
    'notes[<optionalString>]',
    'labels.get(<optionalNumber>)',
    '(() => { let found; if (<boolean>) found = <optionalString>; return found; })()',
  ],
  optionalItem: [
    ...each('&& || ??', operator => `(<optionalItem> ${operator} <optionalItem>)`),
    '(<boolean> ? <optionalItem> : <optionalItem>)',
    'r.items.find(item => item.size > <number>)',
  ],
  anyValue: [
    ...each('&& || ??', operator => `(<maybeString> ${operator} <optionalString>)`),
    '(<boolean> ? <maybeNumber> : <optionalNumber>)',
    '<maybeString>?.at(<position>)',
  ],
  pattern: [],
  everywhere: [],
  replacement: [],
};

/** Engines may round these differently, so they stand only at the top of an expression. */
export const approximateForms = [
  ...each(
    'cbrt exp expm1 log log2 log10 log1p sin cos tan asin acos atan sinh cosh tanh',
    name => `Math.${name}(<number>)`,
  ),
  ...each('pow atan2 hypot', name => `Math.${name}(<number>, <number>)`),
  '(<number> ** <number>)',
];
