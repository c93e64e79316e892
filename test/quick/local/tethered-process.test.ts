import { expect } from 'chai';
import { findPython } from '../../../runtime/local/install/find-python.js';
import { SPARK_3 } from '../../../runtime/local/install/spark-release.js';
import { TetheredProcess } from '../../../runtime/local/process/tethered-process.js';
import { until } from '../../support/server/livy-api.js';
import { survivors } from '../../support/server/processes.js';

async function shell(script: string) {
  const lines: string[] = [];
  const { executable: python } = await findPython(SPARK_3, process.env);
  const options = { python, env: process.env, onLine: (line: string) => lines.push(line) };
  return { lines, tethered: new TetheredProcess(['sh', '-c', script], options) };
}

const alive = (pid: string | undefined) => survivors([{ pid: Number(pid) }]).length > 0;

describe('TetheredProcess', () => {
  it('gives both streams and the exit status', async () => {
    const { lines, tethered } = await shell('echo out; echo err >&2; exit 7');
    expect(await tethered.exited).to.equal(7);
    expect(lines).to.deep.equal(['out', 'err']);
  });

  it('ends what the command leaves behind', async () => {
    const { lines, tethered } = await shell('sleep 600 & echo $!');
    expect(await tethered.exited).to.equal(0);
    expect(alive(lines[0])).to.equal(false);
  });

  it('kills a command that will not end when asked', async () => {
    const { lines, tethered } = await shell('trap "" TERM; sleep 600 & echo $!; wait');
    await until(() => lines.length > 0);
    expect(alive(lines[0])).to.equal(true);
    await tethered.stop();
    expect(await tethered.exited).to.equal(128 + 9);
    await until(() => !alive(lines[0]));
  });
});
