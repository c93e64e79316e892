import { mkdirSync, readdirSync } from 'node:fs';
import { expect } from 'chai';
import { findPython } from '../../../runtime/local/install/find-python.js';
import { SPARK_3 } from '../../../runtime/local/install/spark-release.js';
import { SparkProcess } from '../../../runtime/local/server/apps/spark-process.js';
import { scratchFolder } from '../../support/scratch.js';

/** Runs a script where `spark-submit` would be. */
async function run(script: string) {
  const { executable: python } = await findPython(SPARK_3, process.env);
  const toolchain = { sparkHome: '/spark', javaHome: undefined, python, pythonPath: [] };
  const context = { master: 'local', port: 0, toolchain, folder: scratchFolder() };
  const app = new SparkProcess(context, {}, () => ({ command: ['sh', '-c', script] }));
  expect(await app.exited).to.equal(0);
  return { lines: app.lines, temporary: readdirSync(context.folder) };
}

describe("a Spark application's process", () => {
  const home = process.cwd();
  beforeEach(() => process.chdir(scratchFolder()));
  afterEach(() => process.chdir(home));

  it('leaves no temporary file and no empty folder', async () => {
    const { temporary } = await run('mkdir spark-warehouse artifacts && touch "$TMPDIR/spill"');
    expect([...temporary, ...readdirSync('.')]).to.deep.equal([]);
  });

  it("leaves tables, and the user's own folders", async () => {
    mkdirSync('artifacts');
    await run('mkdir -p spark-warehouse/table');
    expect(readdirSync('.')).to.have.members(['artifacts', 'spark-warehouse']);
  });

  it('keeps the last 200 lines of its log', async () => {
    const { lines } = await run('seq 250');
    expect([lines.length, lines[0], lines.at(-1)]).to.deep.equal([200, '51', '250']);
  });
});
