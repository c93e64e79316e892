/**
 * The forms that each sort of code takes, in TypeScript with these additions:
 *
 * - `#number` is a hole, for any code of that sort or a variable of it.
 * - `@number` declares a variable of that sort, and `$1` is the first that the form declares.
 * - A comment that starts with `+` holds code that only Node runs. Node is given `undefined` for a
 *   missing value, so this supplies the null that `=== null`, text and JSON must see.
 * - The comment `exact` marks code that tells null from `undefined`. A function that has any is
 *   compared only on rows with no missing value.
 *
 * Three sorts are numbers that may not be there. `missing` can only be a row's missing value,
 * `absent` may also be `undefined`, and `nullable` may also be a null that the code made.
 */
export type Grammar = Readonly<Record<string, readonly string[]>>;

/** What needs no variable. It is for helpers that are not given the row, and is rare elsewhere. */
export const CONSTANTS: Grammar = {
  number: ['2.5'],
  text: ["String('a')"],
  numbers: ['[3, 1, 2]'],
  items: ['[newItem(4)]'],
  address: ["({ city: 'Rome', zip: 1 } as Address)"],
  date: ['new Date(86400000)'],
  stock: ["new Map<string, number>([['a', 1]])"],
  absent: ['UNSET.never'],
};

/** What fills a hole when there is no depth left. A sort in no table has only variables. */
export const LEAVES: Grammar = {
  number: [
    ...['#order.qty', '#order.price', '#order.weight', '#order.cost', '#order.id', '#order.rank'],
    ...['#numbers.length', '(#numbers[0] ?? 0)', '#item.price', '#counter', '#counter'],
  ],
  small: ['1', '2', '3', '0'],
  text: ['#order.name', '#order.kind', '#address.city', '#item.sku', '#label'],
  boolean: ['(#number > 2)', '(#number <= #number)', "(#text < 'b')"],
  numbers: ['#order.scores', '#order.scores', '(#order.extra ?? [])', '#list'],
  item: ['(#items[0] ?? newItem(1))'],
  items: ['#order.items'],
  address: ['#order.address'],
  date: ['#order.day', '#order.at'],
  stock: ['#order.stock'],
  order: [],
  missing: ['#order.max', '#order.max', '#address.zip', '#item.qty'],
  missingText: ['#order.email'],
  absent: ['#missing', '#missing', '#numbers[9]', '#order.bonus', '#fixes.qty'],
  nullable: ['#order.refund', 'UNSET.none', '#absent'],
  numberFn: ['double', 'digitsOf'],
  optionalFn: ['orTen', 'sizeOf', 'forward', 'adding()'],
  itemFn: ['lineTotal'],
  rule: ['hasEmail'],
  statement: ['#numbers.push(#number);', '#order.qty++;', '#counter += #number;'],
};

/** What SQL can say, if it can say what is in the holes. */
export const SQL_FORMS: Grammar = {
  number: [
    ...['(#number + #number)', '(#number - #number)', '(#number * 3)', 'Math.max(#number, 1)'],
    ...['(#boolean ? #number : #number)', '(#nullable ?? #number)', '#text.length'],
    ...['#date.getUTCDate()', '#date.getUTCHours()', '#stock.size', '(#stock.get(#text) ?? 0)'],
    '#numbers.reduce((@number, @number) => $1 + $2, 0)',
    '#items.reduce((@number, @item) => $1 + $2.price, 0)',
    ...['#numberFn(#number)', '#optionalFn(#absent)', '#itemFn(#item)', '#orderFn(#order)'],
    ...['adding(#absent)(#absent)', '#curried(#absent)(#number)', '#action()'],
    ...['orTen(#nullable /* exact */)', 'sizeOf(#absent, #number)', 'secondOf([1, #absent, 3])'],
  ],
  small: ['(#numbers.length % 4)', '(Math.abs(Math.trunc(#number)) % 4)'],
  text: [
    ...['`${#text}-${#number}`', '#text.toUpperCase()', '(#missingText ?? #text)'],
    ...['#numbers.join()', '#date.toISOString()', '#text.slice(0, #absent)'],
    ...['`${#missing /*+ ?? null */}`', 'String(#missingText /*+ ?? null */)'],
    ...['`${#nullable /* exact */}`', 'String(typeof #nullable /* exact */)'],
    '#numbers.join(#missingText)',
  ],
  boolean: [
    ...['(#boolean && #boolean)', '(#boolean || #boolean)', '(!#boolean)', '#rule(#order)'],
    ...['(#absent === undefined)', '(#absent !== undefined)', "(typeof #absent === 'undefined')"],
    ...['((#missing /*+ ?? null */) === null)', '(#missingText === undefined)'],
    ...['(#nullable === null /* exact */)', '(#nullable !== undefined /* exact */)'],
    ...['(#nullable == null)', '#numbers.includes(#number)', 'LIMITS.includes(#number)'],
    ...['#stock.has(#text)', '#items.some(@item => #boolean)', '(#date < #date)'],
  ],
  numbers: [
    ...['(#boolean ? #numbers : #numbers)', '(#order.extra ?? #numbers)', '[...#numbers, #number]'],
    ...['#numbers.map(@number => #number)', '#numbers.filter(@number => #boolean)'],
    ...['#items.map(@item => #number)', '#numbers.slice(0, #absent)', '[#number, #number]'],
    ...['same(#numbers)', 'scoresOf(#order)', '#box.list', '([#numbers, #numbers][1] ?? [])'],
    ...['#items.map(#itemFn)', 'either(#boolean, #numbers, #numbers)'],
  ],
  item: [
    ...['(#found ?? #item)', '(#found ?? #item)', '#box.item'],
    ...['({ ...#item, price: #number } as Item)', '(#boolean ? #item : #item)'],
    '({ sku: #text, price: #number, qty: #missing } as Item)',
  ],
  found: ['#items.find(@item => #boolean)', '#items.at(-1)', '#items[#small]'],
  items: [
    ...['#items.filter(@item => #boolean)', '#items.map(@item => #item)', '[...#items]'],
    ...['[#item, #item]', '#items.slice(1)', '#items.toReversed()', 'same(#items)'],
  ],
  address: ['(#order.shipTo ?? #address)', '({ ...#address, city: #text } as Address)'],
  date: ['(#boolean ? #date : #date)', 'new Date(#date.getTime() + 1000)', 'same(#date)'],
  stock: ['same(#stock)', '(#boolean ? #stock : #stock)'],
  order: ['same(#order)', '({ ...#order } as Order)', '({ ...#order, qty: #number } as Order)'],
  box: ['({ list: #numbers, item: #item })'],
  missing: ['(#missing ?? #missing)', '(#boolean ? #missing : #number)', 'same(#missing)'],
  absent: [
    ...['#numbers[#small]', '#numbers.find(@number => #boolean)', '#stock.get(#text)'],
    ...['RATES.get(#text)', '#order.shipTo?.zip', '#order.extra?.length', '#items[1]?.qty'],
    '(#boolean ? #number : undefined)',
  ],
  nullable: ['(#boolean ? #number : null)', '(#absent ?? null)', '#absent'],

  numberFn: ['((@number: number): number => #number)', 'adding(#absent)', '#curried(#absent)'],
  optionalFn: [
    '((@number: number = #number): number => #number)',
    '((@absent?: number): number => ($1 === undefined ? #number : $1))',
    '((@number = 5, ...@numbers: number[]): number => $1 + #number)',
    `((@absent?: number): number => {
      switch ($1) { case undefined: return #number; case 1: return 0; default: return $1; } })`,
  ],
  curried: ['((@number = 3) => (@number: number): number => $1 + #number)'],
  itemFn: [
    '((@item: Item): number => #number)',
    '(({ price: @number, qty: @number = 1 }: Item): number => $1 * 2 + $2)',
  ],
  orderFn: [
    '((@order: Order): number => #number)',
    '(({ scores: @numbers, max: @number = 6 }: Order): number => $2 + #number)',
    '((@order: Order): number => { if (#boolean) return #number; return #number; })',
  ],
  rule: ['((@order: Order): boolean => #boolean)'],
  action: ['((): number => #number)'],

  /** What may also stand outside the function, since it holds nothing that can change. */
  helper: [
    ...['const @numberFn = #numberFn;', 'const @optionalFn = #optionalFn;'],
    ...['const @itemFn = #itemFn;', 'const @orderFn = #orderFn;', 'const @rule = #rule;'],
    ...['const @curried = #curried;', 'const @rules = [#rule, #rule];'],
    'const @pricers = { a: #itemFn, b: #itemFn };',
    'const @steps: ((n?: number) => number)[] = [#optionalFn, #optionalFn];',
    'const @orderFn = function (order: Order): number { return #orderFn(order); };',
  ],
  declaration: [
    ...['const @number = #number;', 'const @text = #text;', 'const @boolean = #boolean;'],
    ...['const @numbers: number[] = #numbers;', 'const @numbers: number[] = [];'],
    ...['const @item = #item;', 'const @items = #items;', 'const @address = #address;'],
    ...['const @date = #date;', 'const @stock = #stock;', 'const @order = #order;'],
    ...['const @box = #box;', 'const @fixes: Fixes = {};', 'const @fixes: Fixes = { qty: 1 };'],
    ...['const @missing = #missing;', 'const @absent = #absent;', 'const @nullable = #nullable;'],
    ...['let @counter = 0;', 'let @counter = #number;', 'var @counter = #number;'],
    ...['let @label: string = #text;', 'let @list: number[] = #numbers;', 'var @items = #items;'],
    'const { scores: @numbers, items: @items, max: @missing } = #order;',
    'const { qty: @number, max: @number = #number, address: @address, day: @date } = #order;',
    'const { address: { zip: @number = 0 }, email: @text = #text } = #order;',
    'const { extra: @numbers = #numbers, stock: @stock } = #order;',
    'const { name: @text, weight: @number, ...@rest } = #order;',
    'const [@number = #number, ...@numbers] = #numbers;',
    'const [, @item = #item] = #items;',
    'const [@numbers, @date] = [#numbers, #date] as [number[], Date];',
    ...['const @action = #action;', 'const @action = #action;', '#helper'],
  ],
  statement: [
    ...['#counter = #number;', '#counter++;', '#label += #text;', '#list = #numbers;'],
    ...['if (#boolean) { #statement }', 'if (#boolean) { #statement } else { #statement }'],
    'switch (#absent) { case undefined: #statement break; default: #statement }',
  ],

  /** A property of the object that a function returns. `KEY` becomes a new name. */
  property: [
    ...['KEY: #number', 'KEY: #number', 'KEY: #number', 'KEY: #text', 'KEY: #text'],
    ...['KEY: #boolean', 'KEY: #boolean', 'KEY: #numbers', 'KEY: #numbers', 'KEY: #items'],
    ...['KEY: #item', 'KEY: #date', 'KEY: #stock', 'KEY: #address', 'KEY: #nullable'],
    ...['KEY: { n: #number, list: #numbers }', 'KEY: [#number, #absent]', 'KEY: #order'],
    ...['...#order', '...#order', '...#order', '...#rest', '...#fixes', '...#fixes', '...#address'],
    ...['id: #order.id', 'cost: #order.cost', 'day: #order.day', 'scores: #order.scores'],
    ...['qty: #number', 'bonus: #absent', '...(#boolean ? { weight: #number } : {})'],
  ],
};

/** What SQL cannot say: built-ins that it lacks, loops, and writes to anything but a variable. */
export const NODE_FORMS: Grammar = {
  number: [
    ...['digitsOf(#number)', 'total(#number, ...#numbers)', 'Object.keys(#order).length'],
    ...['#pricers[#order.kind](#item)', '#steps.reduce((sum, step) => sum + step(#absent), 0)'],
    ...['#optionalFn.call(null, #absent)', '#optionalFn.apply(null, [#absent])', '#action()'],
    ...['new Basket(#numbers, #absent).room', 'new Basket(#numbers).add(#number)'],
    ...['#numbers.push(#number)', '#numbers.unshift(#number)', 'pushAll(1, #numbers, #numbers)'],
    ...['halve(#items)', 'addItem(#items, #item)', 'parse(#text, #numbers)', 'parse(#text)'],
    ...['review(#order, { fixes: #fixes, ...{ step: #absent } })', '#date.setUTCDate(#small)'],
    ...['(#order.qty++)', '(--#order.price)', '(#item.price *= 2)', '(#order.max ??= #number)'],
    ...['(#counter += #number)', '(#counter++)', '(#fixes.qty = #number)', '#orderFn(#order)'],
  ],
  text: [
    ...['#text.normalize()', 'slugOf(#missingText)', '#text.normalize().slice(0, #absent)'],
    ...['money(#number, #absent)', 'money(#number, null /* exact */)', 'money(#number)'],
    ...['money(#number, #nullable /* exact */)', '#text.normalize().padEnd(6, #missingText)'],
    ...['JSON.stringify(#item /*+ , asNull */)', 'JSON.stringify([#absent, #number])'],
    ...['JSON.stringify({ n: #nullable /* exact */ })', '(#address.city = #text)'],
    '`${digitsOf(#number)}${#missing /*+ ?? null */}`',
  ],
  boolean: [
    ...['#rules.every(rule => rule(#order))', "('bonus' in #order)", '(#numbers === #numbers)'],
    ...['collect(#order, #fixes)', 'collect(#order)', '(delete #order.bonus)'],
    ...['#stock.delete(#text)', '(#number > #number)', '(#number < 4)', '(#text.length > 2)'],
    '(digitsOf(#number) > 3 === (#absent === undefined))',
  ],
  numbers: [
    ...['#numbers.sort(byValue)', '#numbers.reverse()', '#numbers.splice(#small, 1)'],
    ...['#numbers.fill(#number, 1, #absent)', '_.pull(#numbers, #numbers[0] ?? 0)'],
    ...['#numbers.toSorted(byValue)', '[...new Set(#numbers)]', '[...#stock.values()]'],
    ...['[#absent, #absent].map(n => #optionalFn(n))', '[#absent].map(orTen)', '_.uniq(#numbers)'],
    ...['#items.map(@item => { #statement return #number; })', '(#order.scores = #numbers)'],
    '(#order.extra ??= [])',
  ],
  item: ['Object.assign(#item, { price: #number })', '(#items.shift() ?? #item)'],
  items: [
    ...['#items.sort((a, b) => a.price - b.price)', '#items.reverse()', '_.compact(#items)'],
    '#items.map(@item => { $1.price += #number; return $1; })',
  ],
  address: ['Object.assign(#address, { zip: #number })', 'structuredClone(#address)'],
  date: ['nextDay(#date)'],
  stock: ['#stock.set(#text, #number)', 'new Map(#stock)'],
  order: ['tidy(#order)', 'Object.assign(#order, #fixes)', 'Object.assign({}, #order)'],
  absent: ['#numbers.pop()', '#numbers.shift()', '_.max(#numbers)', '_.identity(#absent)'],

  numberFn: ['((@counter: number): number => { #statement return #number; })'],
  itemFn: ['((@item: Item): number => { #statement return #number; })'],
  orderFn: [
    '((@order: Order): number => { #statement return #number; })',
    '((@order: Order, @numbers: number[] = $1.scores): number => { #statement return #number; })',
  ],
  action: ['((): number => ++#counter)', '((): number => { #statement return #number; })'],

  statement: [
    ...['#order.qty = #number;', '#order.price += #number;', '#order.name = #text;'],
    ...['#order.bonus = #absent;', '#order.refund = null;', 'delete #order.bonus;'],
    ...['#item.qty = #number;', '#address.city = #text;', '#fixes.weight = #number;'],
    ...['#numbers[0] = #number;', '#numbers.length = 0;', '#box.list = #numbers;'],
    ...['#date.setUTCHours(#small);', '#date.setUTCMonth(#small);', '#stock.clear();'],
    ...['Object.assign(#order, { weight: #number });', '[#order.qty, #counter] = [#number, 1];'],
    ...['#numbers.sort(byValue);', '#stock.set(#text, #number);', 'halve(#items);', '#action();'],
    ...['void #number;', 'void #numbers;', 'void #boolean;', '#items.forEach(#itemFn);'],
    '#items.forEach(@item => { #statement });',
    'for (const @item of #items) { #statement }',
    'for (const @number of #numbers.slice(0, 3)) { if (#boolean) continue; #statement }',
    'for (let @number = 0; $1 < #small; $1++) { #statement }',
    'for (const @numbers of [#numbers, #numbers]) { #statement }',
    'for (const [@text, @number] of [...#stock]) { #statement }',
    'try { #statement } finally { #statement }',
  ],
};
