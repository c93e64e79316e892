import { readFileSync } from 'node:fs';
import { expect } from 'chai';

/** Every way to hand SQL to Spark goes through one of these names. */
const TAKES_SQL = /\b(?:sql|execute|expr)\b/;

const EXAMPLES = [
  'word-count',
  'page-rank',
  'log-parsing',
  'click-sessions',
  'http-enrichment',
  'lakehouse-load',
];

describe('the examples of whole jobs', () => {
  it('hold no SQL string', () => {
    for (const name of EXAMPLES) {
      expect(readFileSync(`examples/${name}.ts`, 'utf8'), name).not.to.match(TAKES_SQL);
    }
  });
});
