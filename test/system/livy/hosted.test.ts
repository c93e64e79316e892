import { expect } from 'chai';
import { startServer, type BuiltInServer } from '../../../runtime/local/server/start-server.js';
import { keepsTheContract, startContract, type Contract } from '../../support/contract.js';
import { fabric } from '../../support/gateways/fabric.js';
import { loseReply, onRoute, type Gateway } from '../../support/gateways/gateway.js';
import { lighter } from '../../support/gateways/lighter.js';
import { synapse } from '../../support/gateways/synapse.js';
import { scratchFolder } from '../../support/scratch.js';

const SERVICES = { Fabric: fabric, Synapse: synapse, Lighter: lighter };

describe('real Spark behind the gateway of a service', () => {
  const trials: Record<string, { service: Gateway; contract: Contract }> = {};
  let livy: BuiltInServer;

  // They run side by side, because a client of a throttled service spends its time waiting.
  before(async () => {
    // Jobs are staged in the home directory, and these JVMs live too briefly to need their optimiser.
    const SPARK_SUBMIT_OPTS = `-Duser.home=${scratchFolder()} ${process.env.SPARK_SUBMIT_OPTS}`;
    const env = { ...process.env, SPARK_SUBMIT_OPTS };
    livy = await startServer({ master: 'local[2]', env, cwd: scratchFolder() });
    for (const [title, start] of Object.entries(SERVICES)) {
      const service = await start(livy.url);
      service.fault = onRoute(/^POST \/(sessions|batches)$/, loseReply, 2);
      const contract = startContract({ url: service.url, livy: livy.url, folder: scratchFolder() });
      trials[title] = { service, contract };
    }
  });

  after(async () => {
    for (const { service } of Object.values(trials)) await service[Symbol.asyncDispose]();
    await livy?.close();
  });

  for (const title of Object.keys(SERVICES)) {
    describe(title, () => {
      keepsTheContract(() => trials[title].contract);

      it('was asked for nothing that it lacks, and for one job', () => {
        const { received, backend } = trials[title].service;
        expect(received.filter(({ path }) => /(upload-file|connect|version)$/.test(path))).to.eql(
          [],
        );
        expect(backend.entries.filter(each => each.collection === 'batches')).to.have.length(1);
      });

      if (title !== 'Lighter') {
        it('had fewer than 100 requests in any minute', () => {
          expect(trials[title].service.busiestMinute()).to.be.below(100);
        });
      }
    });
  }
});
