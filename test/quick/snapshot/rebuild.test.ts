import { deepStrictEqual } from 'node:assert';
import * as crypto from 'node:crypto';
import { EventEmitter } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path, { basename } from 'node:path';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { addDays } from 'date-fns';
import { de } from 'date-fns/locale';
import Decimal from 'decimal.js';
import fc from 'fast-check';
import _ from 'lodash';
import { rebuilt, shipped } from '../../support/rebuilt.js';
import { scratchFolder } from '../../support/scratch.js';

/** The copy must give what the function itself gives, and that must be something. */
function same<Args extends unknown[]>(fn: (...args: Args) => unknown, ...args: Args): void {
  const copy = rebuilt(fn as (...args: never[]) => unknown) as typeof fn;
  const expected = fn(...args);
  expect(expected).not.to.equal(undefined);
  expect(copy(...args)).to.deep.equal(expected);
}

const whole = <T>(...values: T[]): T => values[0]!;

describe('a rebuilt function', () => {
  it('calls recursive, mutually recursive and unexported functions', () => {
    function factorial(n: number): number {
      return n < 2 ? 1 : n * factorial(n - 1);
    }
    const even = (n: number): boolean => n === 0 || odd(n - 1);
    const odd = (n: number): boolean => n !== 0 && even(n - 1);
    function* upTo(n: number) {
      for (let i = 0; i < n; i++) yield i;
    }
    same(n => [factorial(n), even(n), odd(n), [...upTo(n)]], 5);
  });

  it('keeps apart closures of one function, and variables of one name', () => {
    const times = (k: number) => (x: number) => x * k;
    const [double, triple] = [times(2), times(3)];
    const k = 100;
    same(x => [double(x), triple(x), k, [4, 5].map(times).map(f => f(x))], 7);
  });

  it('has any data as it was', () => {
    // `deepStrictEqual` finds no two invalid dates equal, so that one is checked by itself.
    const scalars = [
      fc.date({ noInvalidDate: true }),
      fc.bigInt(),
      fc.double(),
      fc.string({ unit: 'binary' }),
      fc.constantFrom(true, false, null, undefined),
    ];
    const options = { values: scalars, withMap: true, withSet: true };
    const data = fc.anything({
      ...options,
      withTypedArray: true,
      withNullPrototype: true,
      stringUnit: 'binary',
    });
    const values = [...fc.sample(data, 300), -0, NaN, undefined, '\ud800'];
    deepStrictEqual(rebuilt(() => values)(), values);
    const invalid = new Date(NaN);
    same(() => [invalid instanceof Date, invalid.getTime()]);
  });

  it('has plain data from another context', () => {
    const config = runInNewContext('({ list: [1], map: new Map([[1, { a: 2 }]]) })');
    same(() => JSON.stringify([config, [...config.map]]));
  });

  it('has bytes, regular expressions, symbols, errors and odd keys', () => {
    const bytes = [
      Buffer.from('abcdef').subarray(2, 4),
      new Float64Array([1.5]),
      new ArrayBuffer(2),
    ];
    const [pattern, own, shared] = [/a(.)/giu, Symbol('own'), Symbol.for('shared')];
    const keyed = { [own]: 1, [shared]: 2, ['__proto__']: 3, '#fff': 4, constructor: 5 };
    const error = new RangeError('far');
    const match = /(?<x>b)/.exec('ab')!;
    same(() => [bytes[0]!.toString(), bytes[1], bytes[2], 'aXAy'.replace(pattern, '$1')]);
    same(() => [
      whole(keyed)[own],
      whole(keyed)[Symbol.for('shared') as typeof shared],
      Object.entries(keyed),
    ]);
    same(() => [
      whole(error) instanceof RangeError,
      String(error),
      match.index,
      match.groups!.x,
      [...match],
    ]);
  });

  it('keeps cycles and identity, however deep', () => {
    const ring: { next?: object; list: object[] } = { list: [] };
    ring.next = ring;
    ring.list.push(ring, ring.list);
    const owners = new Map([[ring, 'ring']]);
    same(() => [whole(ring).next === ring, ring.list[1] === ring.list, owners.get(ring)]);

    type Link = { next: Link | null };
    let head: Link | null = null;
    for (let i = 0; i < 20_000; i++) head = { next: head };
    same(() => {
      let length = 0;
      for (let link = head; link; link = link.next) length++;
      return length;
    });
  });

  it('has values as data, which cannot become code', () => {
    const text = '`${process.exit(1)}`"\'\\ */ </script>\u2028';
    const table = { [text]: text };
    same(() => [text, table]);
    expect(shipped(() => text).split('{"nodes"')[0]).not.to.include('process.exit');
  });

  describe('with classes', () => {
    class Shape {
      static made = 'shape';
      static #unit = 'cm';
      static label(n: number) {
        return `${this.made} of ${n} ${Shape.#unit}`;
      }
      #scale: number;
      constructor(scale: number) {
        this.#scale = scale;
      }
      #scaled(n: number) {
        return n * this.#scale;
      }
      area(n: number) {
        return this.#scaled(n);
      }
      get scale() {
        return this.#scale;
      }
      static isShape(value: object) {
        return #scale in value;
      }
      toString() {
        return `${this.constructor.name} ${this.#scale}`;
      }
    }
    class Square extends Shape {
      static override made = 'square';
      #scale = 10;
      side = 3;
      plus = (n: number) => n + this.side + this.#scale;
      override area(n: number) {
        return super.area(n) * this.side + this.#scale;
      }
      *[Symbol.iterator]() {
        yield this.side;
      }
    }
    const square = new Square(2);

    it('calls static methods, own and inherited', () => {
      same(n => [Shape.label(n), Square.label(n)], 4);
    });

    it('calls methods through `super`, with private fields of one name in both classes', () => {
      same(n => [square.area(n), square.scale, square.plus(n)], 4);
    });

    it('copies an instance that is used whole', () => {
      const shapes = [square, new Shape(5)];
      same(
        n => shapes.map(s => [s.area(n), s.scale, `${s}`, s instanceof Square, Shape.isShape(s)]),
        4,
      );
      same(() => [JSON.stringify(square), Object.keys(square), [...square]]);
    });

    it('makes new instances', () => {
      same(n => [new Square(n).area(n), new Square(n).plus(1), JSON.stringify(new Square(n))], 4);
    });

    it('takes bound methods, with bound arguments too, and arrow fields', () => {
      same(square.area.bind(square), 4);
      same(square.area.bind(square, 9));
      same(square.plus, 4);
      const seen = new Set([1]);
      same(seen.has.bind(seen), 1);
    });

    it('finds members by a computed name', () => {
      class Rates {
        static eur = 2;
        static usd = 3;
      }
      same(name => Rates[name], 'usd' as const);
      same(name => whole(square)[name](2), 'area' as const);
    });

    it('does not run static initialisers again', () => {
      let runs = 0;
      class Counted {
        static id = ++runs;
        id = Counted.id;
      }
      same(() => new Counted().id);
    });

    it('copies subclasses of built-in classes, and constructor functions', () => {
      class Tally extends Map<string, number> {
        fallback = 7;
        override get(key: string) {
          return super.get(key) ?? this.fallback;
        }
      }
      class Gauge extends EventEmitter {
        level = 3;
      }
      function Old(this: { n: number }, n: number) {
        this.n = n;
      }
      Old.prototype.twice = function () {
        return this.n * 2;
      };
      const [tally, gauge, old] = [new Tally([['a', 1]]), new Gauge(), Reflect.construct(Old, [4])];
      same(() => [tally.get('a'), tally.get('b'), tally.size, whole(gauge).level]);
      same(() => [old.twice(), Reflect.construct(Old, [5]).twice(), old instanceof Old]);
    });

    it('reads private state that is kept in a WeakMap', () => {
      const secrets = new WeakMap<object, string>([
        [square, 'mine'],
        [Shape, 'other'],
      ]);
      same(() => secrets.get(square));
    });

    it('uses `super` in an arrow function and in an object literal', () => {
      class Tile extends Square {
        check() {
          same(n => super.area(n), 2);
        }
      }
      new Tile(3).check();
      const loud = {
        __proto__: { say: () => 'hi' },
        say() {
          return `${super.say()}!`;
        },
      };
      same(() => loud.say());
    });
  });

  describe('with imports', () => {
    it("imports Node's modules, by name, by default and as a namespace", () => {
      const { createHash } = crypto;
      same(
        s => [
          createHash('md5').update(s).digest('hex'),
          crypto.hash('sha1', s),
          whole(crypto).hash('md5', s),
        ],
        'a',
      );
      same(s => [basename(s), path.extname(s), path.sep], '/a/b.c');
    });

    it('imports npm packages, ES modules and CommonJS alike, without copying them', () => {
      const { chunk } = _;
      const fn = (date: Date) => [addDays(date, 2), _.camelCase('a b'), chunk([1, 2, 3], 2)];
      same(fn, new Date(0));
      expect(shipped(fn).length).to.be.below(1500);
    });

    it("copies instances of a package's classes, and closures that a package made", () => {
      const rate = new Decimal('0.1');
      same(n => [rate.times(n).toString(), new Decimal(n).plus(rate).toNumber()], 3);
      same(() => de.formatLong.date({ width: 'long' }));
    });

    it('copies the helpers of a program that is itself installed, with their present values', async () => {
      const folder = path.join(scratchFolder(), 'node_modules/app');
      mkdirSync(folder, { recursive: true });
      writeFileSync(
        path.join(folder, 'rates.mjs'),
        'let rate = 1; export const set = r => { rate = r; }; export const scale = n => n * rate;',
      );
      writeFileSync(
        path.join(folder, 'main.mjs'),
        'import { set, scale } from "./rates.mjs"; set(3); export default use => use(n => scale(n));',
      );
      const { default: main } = await import(path.join(folder, 'main.mjs'));
      expect(main(rebuilt)(2)).to.equal(6);
    });

    it('follows `require` inside a function', () => {
      const require = createRequire(import.meta.url);
      same(s => [require('lodash').upperFirst(s), require('path').basename(s)], 'a/b');
    });

    it('can be a native or imported function itself', () => {
      same(Math.abs, -2);
      same(Number, '3');
      same(_.kebabCase, 'a b');
      same(basename, 'a/b');
    });

    it('makes URLs and formatters again', () => {
      const [url, encoder] = [new URL('https://example.com/a?b=1'), new TextEncoder()];
      const money = new Intl.NumberFormat('de-DE', { style: 'currency', currency: 'EUR' });
      const order = new Intl.Collator('sv');
      same(() => [
        new URL('c', url).href,
        url.host,
        [...encoder.encode('é')],
        money.format(1234.5),
      ]);
      same(() => ['ä', 'z'].sort(order.compare));
    });
  });

  it('cannot change what it captured, even where the analysis cannot see it', () => {
    class Box {
      #n = 0;
      bump() {
        return ++this.#n;
      }
    }
    const [box, list, map, date] = [new Box(), [1], new Map(), new Date()];
    const writes = [
      () => whole(box).bump(),
      () => whole(list).push(2),
      () => whole(map).set(1, 1),
      () => whole(date).setTime(0),
    ];
    for (const write of writes) expect(rebuilt(write)).to.throw(TypeError);
  });
});
