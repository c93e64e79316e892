import { expect } from 'chai';
import type { AppRequest } from '../../../runtime/local/server/apps/requests.js';
import { sparkEnvironment } from '../../../runtime/local/server/apps/spark-environment.js';
import { sparkProperties } from '../../../runtime/local/server/apps/spark-properties.js';

const toolchain = {
  sparkHome: '/spark',
  javaHome: undefined,
  python: '/cache/python',
  pythonPath: [],
};
const contextFor = (master: string) => ({ master, port: 0, toolchain, folder: '/server' });

function properties(master: string, request: AppRequest = {}) {
  const lines = sparkProperties(contextFor(master), request).split('\n').filter(Boolean);
  return Object.fromEntries(
    lines.map(line => line.split('=').map(part => JSON.parse(`"${part}"`))),
  );
}

describe('what the built-in server tells Spark', () => {
  for (const master of [
    'yarn',
    'k8s://https://cluster.example:6443',
    'spark://cluster.example:7077',
  ]) {
    it(`leaves the driver reachable and the sizes alone for ${master}`, () => {
      expect(properties(master)).to.deep.equal({
        'spark.master': master,
        'spark.submit.deployMode': 'client',
        'spark.ui.showConsoleProgress': 'false',
      });
      const env = sparkEnvironment(contextFor(master), '/app');
      expect(env.SPARK_LOCAL_IP).to.equal(process.env.SPARK_LOCAL_IP);
      expect(env.PYSPARK_PYTHON).to.equal(process.env.PYSPARK_PYTHON ?? 'python3');
    });
  }

  it('stays on loopback for a master that is on it', () => {
    for (const master of ['local', 'local[*]', 'spark://localhost:7077', 'spark://127.0.0.1:1']) {
      expect(properties(master)['spark.driver.bindAddress'], master).to.equal('127.0.0.1');
    }
  });

  it("turns Livy's fields into settings, which win over conf and the defaults", () => {
    const conf = { 'spark.jars': 'hdfs:/b.jar', 'spark.driver.memory': '1g' };
    const request = {
      conf,
      jars: ['hdfs:/a.jar'],
      driverMemory: '2g',
      numExecutors: 3,
      queue: 'q',
    };
    expect(properties('local[3, 2]', request)).to.include({
      'spark.jars': 'hdfs:/a.jar,hdfs:/b.jar',
      'spark.driver.memory': '2g',
      'spark.executor.instances': '3',
      'spark.yarn.queue': 'q',
      'spark.sql.shuffle.partitions': '6',
    });
  });
});
