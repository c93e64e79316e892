import { testWideQueries } from '../support/wide-queries.js';

describe('a table of 4,096 columns', function () {
  this.timeout(600_000);
  testWideQueries(4096);
});
