import { expect } from 'chai';
import { transformSync } from 'esbuild';
import ts from 'typescript';
import { usesNode } from '../../support/only-sql.js';
import { rejection } from '../../support/rejection.js';
import { scratchFolder } from '../../support/scratch.js';
import { fixtures, orderRows, withNulls, type Order } from './fixtures.js';

/** Runs a lambda on Spark and in Node, and says whether any of it left SQL. */
async function agree(lambda: (o: Order) => unknown): Promise<{ inNode: boolean }> {
  const { orders } = await fixtures();
  const query = orders.orderBy(o => o.id).select(lambda);
  expect(await query.toArray()).to.deep.equal(withNulls(orderRows.map(lambda)));
  return { inNode: await usesNode(query) };
}

async function agreeInSql(lambda: (o: Order) => unknown): Promise<void> {
  expect(await agree(lambda)).to.deep.equal({ inNode: false });
}

async function agreeInNode(lambda: (o: Order) => unknown): Promise<void> {
  expect(await agree(lambda)).to.deep.equal({ inNode: true });
}

function reversed(text: string): string {
  let result = '';
  for (const character of text) result = character + result;
  return result;
}

describe('the syntax of lambdas', () => {
  it('translates conditionals, optional chains, templates and nested objects', () =>
    agreeInSql(o => ({
      size: o.amount > 1000 ? 'large' : o.amount > 20 ? 'medium' : 'small',
      city: o.shipTo?.city,
      zip: o.shipTo?.zipCode?.length ?? -1,
      label: `#${o.id} ${o.note}`,
      glued: o.category + o.note,
      nested: { id: o.id, inner: { tags: o.tags } },
      maybe: o.note ? { note: o.note } : null,
      fallback: o.shipTo ?? { city: 'none', zipCode: null },
      guarded: o.shipTo && o.shipTo.city,
      pair: [o.id, o.category],
      list: [o.id, o.amount],
      computed: o['category'],
    })));

  it('translates spread and destructuring', async () => {
    const defaults = { currency: 'EUR', category: 'none' };
    await agreeInSql(({ id, shipTo, tags: [first = 'none', ...others], ...rest }) => ({
      ...defaults,
      ...rest,
      amount: id,
      first,
      others,
      address: { city: 'none', zipCode: 'none', ...shipTo },
      flags: { large: false, ...(rest.amount > 1000 && { large: true }) },
    }));
  });

  it('translates blocks with const, let, if, switch and early returns', async () => {
    function rate(category: string): number {
      switch (category) {
        case 'books':
        case 'maps':
          return 0;
        default:
          return 0.25;
        case 'games': {
          const base = 0.1;
          return base * 2;
        }
      }
    }
    function points(o: Order): number {
      let total = 1;
      switch (o.customerId) {
        case 10:
          total += 10;
        // falls through
        case 20:
          total *= 2;
          break;
        case null:
          return -1;
      }
      if (o.note) total += 100;
      else if (o.amount > 1000) return total + 0.5;
      return total;
    }
    await agreeInSql(o => {
      const tax = o.amount * rate(o.category);
      const describe = (prefix: string) => `${prefix}${o.id}`;
      if (o.amount === 0) return { tax: -1, points: points(o), text: describe('free') };
      return { points: points(o), tax, text: describe('paid') };
    });
  });

  it('inlines helpers, static methods, methods and functions that return functions', async () => {
    class Prices {
      static vat = 0.25;
      static gross(net: number) {
        return net * (1 + this.vat);
      }
      constructor(private readonly floor: number) {}
      isLarge({ amount }: Order) {
        return amount > this.floor;
      }
    }
    const prices = new Prices(100);
    const scaledBy = (factor: number) => (value: number) => value * factor;
    const twice = (f: (value: number) => number, value: number) => f(f(value));
    const largest = (...values: number[]) => Math.max(...values);
    await agreeInSql(o => ({
      gross: Prices.gross(o.amount),
      isLarge: prices.isLarge(o),
      scaled: twice(scaledBy(o.id), o.amount),
      largest: largest(o.id, o.amount, 3),
      tagged: o.tags.some(tag => tag && tag.length > o.id),
    }));
  });

  it('uses a captured object, not the column of the same name', async () => {
    const settings = { amount: 100, missing: undefined as { floor: number } | undefined };
    await agreeInSql(o => [o.amount > settings.amount, o.id > (settings.missing?.floor ?? 3)]);
  });

  it('reads captured values when the lambda is handed over', async () => {
    const { orders } = await fixtures();
    const limits = { floor: 1000 };
    const ids = [2, 3, 5];
    const query = orders.where(o => o.amount > limits.floor && ids.includes(o.id));
    limits.floor = 0;
    ids.length = 0;
    expect(await query.count()).to.equal(2);
  });

  it('translates `?.` and `??` as compilers lower them', async () => {
    const source = `o => ({
      zip: o.shipTo?.zipCode?.toUpperCase() ?? o.note ?? 'none',
      length: (o.note ?? o.category)?.length,
    })`;
    const wrapped = `const lambda = ${source};`;
    const byTsc = ts.transpile(wrapped, { target: ts.ScriptTarget.ES2019 });
    const byEsbuild = transformSync(wrapped, { target: 'es2019', minifySyntax: true }).code;
    for (const code of [byTsc, byEsbuild]) {
      expect(code).not.to.include('?.');
      await agreeInSql(new Function(`${code}; return lambda;`)());
    }
  });

  it('names the nearest columns of an unknown one, with the lambda and its place', async () => {
    const { orders } = await fixtures();
    type Mistyped = Order & { ammount: number; shipTo: { ctiy: string } };
    const top = orders.where(o => (o as Mistyped).ammount > 1).count();
    const { message } = await rejection(top, 'UNKNOWN_COLUMN');
    expect(message).to.include('`(o as Mistyped).ammount`. Did you mean `amount`?');
    expect(message).to.match(/at .*lambdas\.test\.ts:\d+ +o => \(o as Mistyped\)\.ammount > 1$/);

    const nested = orders.select(o => reversed((o as Mistyped).shipTo.ctiy)).toArray();
    expect((await rejection(nested, 'UNKNOWN_COLUMN')).message).to.include('`city`');
  });
});

describe('the hand-off to Node', () => {
  it('sends only the properties that SQL cannot say, with the columns that they read', async () => {
    const { orders } = await fixtures();
    const cityOf = (o: Order) => reversed(o.shipTo?.city ?? 'none');
    const lambda = (o: Order) => ({ id: o.id + 1, back: reversed(o.category), city: cityOf(o) });
    await agreeInNode(lambda);
    const [input = ''] = (await orders.select(lambda).toSql()).split(';');
    expect(input).to.include('`category`').and.include('`city`');
    expect(input).not.to.match(/amount|note|tags|zip_code/);
  });

  it('sends local values along, and the whole lambda when a declaration cannot be SQL', async () => {
    const words = ['zero', 'one'];
    await agreeInNode(({ id, category }) => {
      const [doubled, table] = [id * 2, words];
      const local = (text: string) => reversed(text);
      return { a: reversed(`${doubled}${table[1]}`), b: local(category) };
    });
    await agreeInNode(o => {
      const back = reversed(o.category);
      return o.id > 3 ? { back, at: o.placedAt, parts: [back.length] } : null;
    });
  });

  it('keeps a lambda together when one part changes what another reads', () =>
    agreeInNode(({ tags: [...tags] }) => ({ last: tags.pop() ?? '', left: tags.length })));

  it('runs a declaration in Node with the one part that reads it, so the rest stays SQL', async () => {
    const { orders } = await fixtures();
    const lambda = (o: Order) => {
      const back = reversed(o.category);
      return { id: o.id, back };
    };
    await agreeInNode(lambda);
    expect(await orders.select(lambda).toSql()).to.match(/SELECT `id`, `from_node` AS `back`/);

    const twice = orders.select(() => {
      const random = Math.random();
      return { a: random, b: random };
    });
    expect(await twice.all(r => r.a === r.b)).to.equal(true);
  });

  it("keeps a local's undefined, and gives each row its own regular expression", async () => {
    const rates = new Map([['books', 0.5]]);
    await agreeInNode(o => {
      const rate = rates.get(o.category);
      const vowel = /[aeiou]/g;
      return [
        rate === undefined ? 'none' : reversed(`${rate}`),
        `${vowel.exec(o.category)?.index}`,
      ];
    });
  });

  it('sees a change that a helper makes to a local', async () => {
    type Counter = { n: number };
    const changes = [
      (counter: Counter) => ++counter.n,
      (counter: Counter) => ([counter.n] = [-1]),
      (counter: Counter) => Object.assign(counter, { n: -1 }).n,
    ];
    for (const change of changes) {
      await agreeInNode(o => {
        const counter = { n: o.id };
        return { after: change(counter), seen: counter.n };
      });
    }
  });

  it('samples two closures of one function each by itself', async () => {
    const { orders } = await fixtures();
    const reader = (key: 'id' | 'category') => (o: Order) => structuredClone(o)[key];
    const [id, category] = [reader('id'), reader('category')];
    const greatest = orders.aggregate(g => ({ id: g.max(id), category: g.max(category) }));
    expect(await greatest.single()).to.deep.equal({ id: 6, category: 'tools' });
    expect(await greatest.single()).to.deep.equal({ id: 6, category: 'tools' });
  });

  it('takes a missing value for undefined and for null, inlined or not', async () => {
    const { orders } = await fixtures();
    const label = (text: string | null = 'none') => text;
    const cityOf = ({ shipTo = null, note = 'no note' }: Partial<Order>) => shipTo?.city ?? note;
    const tests = (o: Partial<Order>) => ({
      flags: [o.note === undefined, o.note === null, typeof o.note === 'undefined'],
      texts: [label(o.note), cityOf(o), typeof o.note, `${o.note}`],
    });
    const inNode = (o: Order) => {
      for (;;) return tests(o);
    };
    const query = orders.where(o => o.id === 4);
    const expected = { flags: [true, true, true], texts: ['none', 'no note', 'object', 'null'] };
    const both = query.select(o => [tests(o), inNode(o)]);
    expect(await both.single()).to.deep.equal([expected, expected]);
    expect([await usesNode(query.select(tests)), await usesNode(both)]).to.deep.equal([
      false,
      true,
    ]);
  });

  it('keeps the name, type and digits of a column that only passes through Node', async () => {
    const { spark } = await fixtures();
    type Sale = { saleId: number; price: number; day: Date; tax: number; shop: { code: number } };
    const sales = spark.sql<Sale>`
      select id \`Sale ID\`, 1234567890.123456789012BD price, date '2024-01-02' day, 1.5BD tax,
        named_struct('code', 7S) shop from range(2)`;
    const enrich = (sale: Sale) => {
      let tax = 0;
      while (tax < sale.tax) tax += 0.8;
      return { ...sale, tax, key: sale.saleId };
    };
    const folder = `file:${scratchFolder()}/enriched`;
    await sales.select(s => enrich(s)).writeParquet(folder);
    const written = spark.read.parquet(folder);
    expect(
      await spark.sql`
        select typeof(struct(*)) type, string(price) price, tax from ${written} where key = 1`.single(),
    ).to.deep.equal({
      type: 'struct<Sale ID:bigint,price:decimal(22,12),day:date,tax:double,shop:struct<code:smallint>,key:bigint>',
      price: '1234567890.123456789012',
      tax: 1.6,
    });
  });

  it("shows the user's own lambda when a part of it cannot be shipped", async () => {
    const { orders } = await fixtures();
    const pending = Promise.resolve(1) as unknown as number;
    const part = await rejection(orders.where(o => o.id < pending).count(), 'NOT_SHIPPABLE');
    expect(part.message).to.match(/lambdas\.test\.ts:\d+ +o ?=> ?o\.id ?< ?pending$/);
    const whole = await rejection(orders.select(async o => o.id).toArray(), 'NOT_SHIPPABLE');
    expect(whole.message).to.include('The lambda is an async').and.not.include('__');
  });

  it('runs recursion in Node', () => {
    const factorial = (n: number): number => (n <= 1 ? 1 : n * factorial(n - 1));
    return agreeInNode(o => factorial(o.id));
  });

  it('computes aggregates in Spark for the part of a group lambda that is in Node', async () => {
    const { orders } = await fixtures();
    const rows = await orders
      .groupBy(o => ({ category: o.category }))
      .select(g => {
        const scale = 2;
        let text = reversed(g.key.category);
        for (let i = 0; i < g.count(); i++) text += '!';
        return {
          text,
          size: g.sum(o => reversed(o.category).length * scale),
          top: g.max(o => reversed(`${o.id}x`)),
        };
      })
      .orderBy(r => r.text)
      .toArray();
    expect(rows).to.deep.equal([
      { text: 'semag!!', size: 20, top: 'x5' },
      { text: 'skoob!!!', size: 30, top: 'x6' },
      { text: 'sloot!', size: 10, top: 'x4' },
    ]);
  });

  it('refuses an aggregate that depends on what Node computes', async () => {
    const { orders } = await fixtures();
    const query = orders
      .groupBy(o => o.category)
      .select(g => {
        let total = 0;
        for (const power of [1, 2]) total += g.sum(o => o.amount ** power);
        return total;
      });
    await rejection(query.toArray(), 'INVALID_QUERY');
  });
});
