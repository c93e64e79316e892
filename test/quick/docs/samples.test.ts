import { expect } from 'chai';
import * as typespark from 'typespark';
import { samples } from '../../support/doc-samples.js';
import { typeErrors } from '../../support/type-check.js';
import { examplesIn } from './doc-comments.js';
import { pysparkCalls } from './pyspark-calls.js';

/** What any sample may use without declaring it. */
const GLOBALS = `
  import type { Query, Spark } from 'typespark';
  declare global {
    interface Order { id: number; customerId: number; category: string; amount: number; placedAt: Date }
    interface Customer { id: number; name: string; country: string }
    const spark: Spark, orders: Query<Order>, customers: Query<Customer>;
  }`;

/** A line in a table or in a doc comment has no room for imports. */
const IMPORTS = `import { ${Object.keys(typespark).join(', ')} } from 'typespark';`;

/** What the example in a doc comment may use besides. It can declare these names anew. */
const IN_COMMENTS = `${IMPORTS}
  import type {
    AsOf, AsyncOptions, ColumnSchema, ColumnSummary, GroupedQuery, JdbcConnection, Merge, PendingWrite,
    PerTask, Predicate, Query, Row, Schema, Selector, WindowFunctions,
  } from 'typespark';
  declare const archivedOrders: Query<Order>, large: Query<Order>, byCategory: GroupedQuery<string, Order>;
  declare const buyers: Query<number>, reviewers: Query<number>, bands: Query<{ upTo: number }>;
  declare const posts: Query<{ id: number; tags: string[] }>;
  declare const merge: Merge<Order, Order>, w: WindowFunctions<Order>;
  declare const Order: Schema<Order>, Event: Schema<{ at: Date }>;
  declare const floor: number, category: string;
  declare function lookUp(key: string, cache: Map<string, number>): number;`.replaceAll('\n', ' ');

const examples = examplesIn('runtime/api');

const sources = {
  page: samples,
  call: pysparkCalls.map(({ theirs, code }, index) => ({
    place: `${index} ${theirs}`,
    code: `${IMPORTS} ${code}`,
  })),
  comment: examples.map(({ place, code }) => ({ place, code: `${IN_COMMENTS} { ${code} }` })),
  wrong: [{ place: 'column', code: 'orders.select(o => o.ammount)' }],
};

describe('the code in the documentation', () => {
  let errors: string[];
  const errorsIn = (kind: keyof typeof sources) =>
    errors.filter(error => error.startsWith(`${kind}_`));

  // As one program, since most of the time goes on loading the package's types.
  before(() => {
    const files = Object.entries(sources).flatMap(([kind, list]) =>
      list.map(({ place, code }) => [`${kind}_${place.replace(/\W/g, '_')}.ts`, code]),
    );
    errors = typeErrors({ 'page_globals.ts': GLOBALS, ...Object.fromEntries(files) });
  });

  it('compiles in the samples of the manual', () => {
    expect(samples).to.have.length.above(20);
    expect(errorsIn('page')).to.deep.equal([]);
  });

  it('compiles for each of at least 60 calls of PySpark', () => {
    // A call may have several rows, and functions of columns do not count.
    const calls = pysparkCalls.map(({ theirs }) => /^`((?:df|read|write)\.\w+)`/.exec(theirs)?.[1]);
    expect(new Set(calls.filter(Boolean)).size).to.be.at.least(60);
    expect(errorsIn('call')).to.deep.equal([]);
  });

  it('compiles in the examples of doc comments', () => {
    expect(examples).to.have.length.above(100);
    expect(errorsIn('comment')).to.deep.equal([]);
  });

  it('would not compile with a mistake in it', () => {
    expect(errorsIn('wrong').join()).to.contain("'ammount' does not exist on type 'Order'");
  });
});
