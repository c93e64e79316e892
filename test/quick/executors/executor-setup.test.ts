import { expect } from 'chai';
import { summarize } from '../../../runtime/executors/executor-setup.js';
import type { ExecutorFinding } from '../../../runtime/session/payloads.js';

const equipped: ExecutorFinding = {
  platform: process.platform,
  machine: process.arch,
  python: '3.11.2',
  pyarrow: '17.0.0',
  node: { source: 'PATH', version: '22.1.0' },
};
const bare: ExecutorFinding = {
  ...equipped,
  pyarrow: null,
  node: { source: 'none', reason: 'the PATH has no `node`', install: 'Install Node.' },
};

describe('what the executors have', () => {
  it('is their own Node, where all have one', () => {
    expect(summarize([equipped, equipped], true)).to.deep.include({
      pyarrow: '17.0.0',
      node: equipped.node,
    });
  });

  it('is decided by the poorest of them', () => {
    expect(summarize([equipped, bare], true)).to.deep.include({
      pyarrow: null,
      node: { source: 'shipped', version: process.versions.node },
    });
  });

  it('says what to install on another OS or CPU', () => {
    for (const other of [{ platform: 'aix' }, { machine: 'sparc' }]) {
      const { node } = summarize([bare, { ...bare, ...other }], true);
      expect(node)
        .to.have.property('fix')
        .that.includes(Object.values(other)[0])
        .and.includes(`is for ${process.platform}-${process.arch}`)
        .and.includes('Install Node.');
    }
  });

  it('says what to install when nothing may be uploaded', () => {
    expect(summarize([bare], false).node)
      .to.have.property('fix')
      .that.includes('autoDistribute');
  });
});
