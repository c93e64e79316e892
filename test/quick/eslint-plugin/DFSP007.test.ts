import { testRule, times } from './rule-tester.js';

testRule('DFSP007', {
  'other types, and a Decimal that is not read from Spark': `
    import { t, type Decimal as Ours, type Float } from 'typespark';
    type Decimal = number;
    interface Tree<T> { value: T; next: Tree<T[]>; other: Tree<{ a: T }>; self: Tree<T> }
    spark.read.parquet<{ a: Decimal; b: Float; c: Tree<string> }>('p');
    spark.read.csv('p', { schema: t.object({ amount: t.decimalString(38, 2) }) });
    const list: { amount: Ours }[] = [];
    list.push({ amount: 1 });`,
  'every source, once each': {
    code: `
      import type { Decimal } from 'typespark';
      interface Sale { net: Decimal; tax?: Decimal | null }
      declare const sales: AsyncIterable<Sale>;
      «spark.read.table<Sale>('t')».where(s => s.net > 1).select(s => s.net);
      «spark.read.parquet<Sale>('p')»; «spark.read.orc<Sale>('p')»;
      «spark.read.csv<Sale>('p')»; «spark.read.json<Sale>('p')»;
      «spark.sql<Sale>\`select 1\`»;
      «spark.push(sales)»;`,
    reports: [
      { messageId: 'decimal', data: { properties: '`net` and `tax`' } },
      ...times(6, 'decimal'),
    ],
  },
  'nested, imported and recursive types, schemas and decimal libraries': {
    code: `
      import { Decimal as Exact } from 'decimal.js';
      import type { Decimal } from 'typespark';
      import { types, type Invoice } from './barrel.js';
      interface Part { cost: Decimal; parts: Part[] }
      «spark.read.table<Partial<Invoice>>('t')»;
      «spark.read.table<{ byDay: Map<string, Part[]> }>('t')»;
      «spark.read.csv('p', { schema: types.object({ a: types.decimal(10, 2).nullable() }) })»;
      «spark.push([{ price: new Exact(1) }])»;`,
    reports: ['total.net', 'byDay[][].cost', 'a', 'price'].map(path => ({
      messageId: 'decimal',
      data: { properties: `\`${path}\`` },
    })),
  },
  'every reader, and not the format of a write': {
    code: `
      import type { Invoice } from './helpers.js';
      «spark.read.delta<Invoice>('d')».writeTable('t').format('delta');
      «spark.read.jdbc<Invoice>({ url: 'jdbc:h2:mem:', table: 't' })»;
      «spark.read.format<Invoice>('avro')»;
      «spark.table<Invoice>('t')»;`,
    reports: ['decimal', 'decimal', 'decimal', 'decimal'],
  },
});
