import { expect } from 'chai';
import { runDriverPython } from '../../support/python-tools.js';

describe('sniffing a text file', () => {
  it('passes its pytest tests, with no Spark', async () => {
    const flags = ['-q', '-p', 'no:cacheprovider'];
    const report = await runDriverPython('-m', 'pytest', ...flags, 'test/quick/session/sniffing');
    expect(report).to.match(/^\d+ passed in /m);
  });
});
