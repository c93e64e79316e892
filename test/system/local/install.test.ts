import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { findPython, type Python } from '../../../runtime/local/install/find-python.js';
import { SPARK_3 } from '../../../runtime/local/install/spark-release.js';
import { scratchFolder } from '../../support/scratch.js';
import { until } from '../../support/server/livy-api.js';
import { descendants, startProgram, survivors } from '../../support/server/processes.js';

const INSTALLER = new URL('../../../runtime/local/install/python-environment.ts', import.meta.url);
const BUILD_WHEEL = `
import zipfile
with zipfile.ZipFile("tiny-1-py3-none-any.whl", "w") as wheel:
    wheel.writestr("tiny.py", "answer = 42")
    wheel.writestr("tiny-1.dist-info/METADATA", "Metadata-Version: 2.1\\nName: tiny\\nVersion: 1\\n")
    wheel.writestr("tiny-1.dist-info/WHEEL", "Wheel-Version: 1.0\\nRoot-Is-Purelib: true\\n")
    wheel.writestr("tiny-1.dist-info/RECORD", "")`;

// The real installer and pip, on a package small enough to install again and again.
describe('installing a Python environment', () => {
  const cwd = scratchFolder();
  const folder = join(cwd, 'a cache', 'environment');
  let base: Python;

  before(async () => {
    base = await findPython(SPARK_3, process.env);
    execFileSync(base.executable, ['-c', BUILD_WHEEL], { cwd });
    writeFileSync(join(cwd, 'tiny.txt'), '--no-index\n./tiny-1-py3-none-any.whl\n');
    writeFileSync(join(cwd, 'missing.txt'), '--no-index\n./missing-1-py3-none-any.whl\n');
    writeFileSync(
      join(cwd, 'install.mjs'),
      `import { pythonEnvironment } from ${JSON.stringify(INSTALLER)};
       const abort = new AbortController();
       process.on('SIGUSR2', () => abort.abort());
       const request = { ...JSON.parse(process.argv[2]), env: process.env, signal: abort.signal };
       console.log(await pythonEnvironment(request).then(it => it.python, error => error.message));`,
    );
  });

  const install = (requirements = 'tiny.txt') =>
    startProgram(['install.mjs', JSON.stringify({ what: 'tiny', folder, requirements, base })], {
      cwd,
    });

  it("fails with pip's reason", async () => {
    const { stdout } = await install('missing.txt').ended;
    expect(stdout)
      .to.match(/^INSTALL_FAILED: /)
      .and.include('missing-1-py3-none-any.whl');
  });

  for (const [signal, output] of [
    ['SIGUSR2', /^ABORTED/],
    ['SIGKILL', /^$/],
  ] as const) {
    it(`stops, with all that it started, on ${signal === 'SIGKILL' ? 'kill -9' : 'an abort'}`, async () => {
      const leftOver = join(folder, 'left over');
      writeFileSync(leftOver, '');
      const program = install();
      await until(() => !existsSync(leftOver) && existsSync(join(folder, 'bin', 'python')));
      const processes = descendants(program.pid);
      program.child.kill(signal);
      expect((await program.ended).stdout).to.match(output);
      await until(() => survivors(processes).length === 0);
      expect(existsSync(join(folder, '.complete'))).to.equal(false);
    });
  }

  it('recovers, and installs once for programs that start together', async () => {
    const results = await Promise.all([install(), install(), install()].map(({ ended }) => ended));
    for (const { stdout } of results) {
      const answer = execFileSync(stdout.trim(), ['-c', 'import tiny; print(tiny.answer)']);
      expect(String(answer)).to.equal('42\n');
    }
    const installers = results.filter(({ stderr }) => stderr.includes('Installing collected'));
    expect(installers).to.have.length(1);
    expect(installers[0]?.stderr).to.include(`installing tiny into ${folder}`);
  });

  it('is silent once it has', async () => {
    expect(await install().ended).to.include({ status: 0, stderr: '' });
  });
});
