import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect } from 'chai';

/** Every way to hand SQL to Spark goes through one of these names. */
const TAKES_SQL = /\b(?:sql|execute|expr)\b/;

describe('the examples that are tested here', () => {
  const names = readdirSync(import.meta.dirname)
    .filter(file => file !== basename(import.meta.filename))
    .map(file => file.replace('.test.ts', '.ts'));

  it('hold no SQL string', () => {
    expect(names).to.include.members(['word-count.ts', 'lakehouse-load.ts']);
    for (const name of names) {
      expect(readFileSync(`examples/${name}`, 'utf8'), name).not.to.match(TAKES_SQL);
    }
  });
});
