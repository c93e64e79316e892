import { expect } from 'chai';
import { startCluster, type Cluster } from '../../support/cluster.js';
import { keepsTheContract, startContract, type Contract } from '../../support/contract.js';
import { nodeProgram } from '../../support/node-program.js';
import { lighter } from '../../support/gateways/lighter.js';
import type { Gateway } from '../../support/gateways/gateway.js';

describe('YARN with HDFS', function () {
  this.timeout(400_000);
  let cluster: Cluster;

  before(async () => (cluster = await startCluster({ manager: 'yarn' })));
  after(() => cluster?.close());

  it('runs a program that connects to `SparkMaster.yarn()`', async () => {
    const { stdout, stderr, code } = await nodeProgram(
      'test/matrix/clusters/on-yarn.ts',
      [],
      cluster.env,
    ).ended;
    expect(code, stderr).to.equal(0);
    const words = [{ word: 'evenOne' }, { word: 'oddOne' }];
    expect(JSON.parse(stdout)).to.eql({
      master: 'yarn',
      total: 4950,
      named: words,
      written: words,
    });
  });

  describe('behind the built-in server', () => {
    let contract: Contract;
    before(
      () => (contract = startContract({ url: cluster.url, folder: `${cluster.hdfs}/contract` })),
    );
    keepsTheContract(() => contract);
  });

  describe("behind Lighter's gateway, where files travel in statements", () => {
    let service: Gateway;
    let contract: Contract;
    before(async () => {
      service = await lighter(cluster.url);
      contract = startContract({
        url: service.url,
        livy: cluster.url,
        folder: `${cluster.hdfs}/contract`,
      });
    });
    after(() => service?.[Symbol.asyncDispose]());
    keepsTheContract(() => contract);
  });
});
