import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { countWords, sampleText } from '../../../examples/word-count.js';
import { expectOnlySql } from '../../support/only-sql.js';
import { sharedSpark } from '../../support/shared-spark.js';

describe('examples/word-count.ts', () => {
  it('counts as plain JavaScript does, in SQL alone', async () => {
    const text = readFileSync('examples/data/lighthouse.txt', 'utf8').toLowerCase();
    const words = text.split(/[\s,.;"]+/).filter(Boolean);
    const expected = [...new Set(words)]
      .sort()
      .map(word => ({ word, count: words.filter(each => each === word).length }))
      .sort((a, b) => b.count - a.count);
    expect(words).to.include.members(['café', "ship's"]);

    const counts = countWords(await sharedSpark(), sampleText);
    expect(await counts.toArray()).to.deep.equal(expected);
    await expectOnlySql(counts);
  });
});
