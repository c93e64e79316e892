import { testWideQueries } from '../../support/wide-queries.js';

describe('a table of 200 columns', () => testWideQueries(200));
