import { expect } from 'chai';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packedProject, packedTarball } from '../../support/packed-project.js';
import { scratchFolder } from '../../support/scratch.js';
import { root } from '../../support/type-check.js';

const run = (cwd: string, program: string, ...args: string[]) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

describe('the package', function () {
  this.timeout(600_000);

  it('passes publint and attw', async () => {
    const tarball = await packedTarball();
    expect(run(root, 'npx', 'publint', 'run', tarball, '--strict')).to.include('All good');
    expect(
      run(root, 'npx', 'attw', tarball, '--profile', 'esm-only', '--format', 'ascii'),
    ).to.include('typespark/eslint-plugin');
  });

  it("compiles under a user's strictest settings, its own declarations included", async () => {
    const project = await packedProject();
    project.write({
      'types/main.ts': `
        import { Spark, SparkMaster } from 'typespark';
        await using spark = await Spark.connect(SparkMaster.local(), 'Types');
        export const ids: number[] = await spark.push([{ id: 1 }]).select(r => r.id).toArray();`,
      'types/tsconfig.json': JSON.stringify({
        compilerOptions: {
          strict: true,
          exactOptionalPropertyTypes: true,
          target: 'es2022',
          module: 'nodenext',
          types: ['node'],
          noEmit: true,
        },
      }),
    });
    expect(await project.run('tsc', ['-p', 'types'])).to.include({ code: 0, stdout: '' });
  });

  it('installs from a git URL and runs a query, with a function in Node', () => {
    const [repository, project] = [scratchFolder(), scratchFolder()];
    const files = run(
      root,
      'git',
      'ls-files',
      '-z',
      '--cached',
      '--others',
      '--exclude-standard',
    ).split('\0');
    for (const file of files.filter(name => name !== '' && existsSync(join(root, name)))) {
      cpSync(join(root, file), join(repository, file));
    }
    const git = (...args: string[]) =>
      run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args);
    git('init');
    git('add', '.');
    git('commit', '-m', 'Copy');

    writeFileSync(join(project, 'package.json'), '{}');
    run(project, 'npm', 'install', '--prefer-offline', `git+${pathToFileURL(repository).href}`);
    writeFileSync(
      join(project, 'main.cjs'),
      `const { Spark } = require('typespark');
       Spark.connect(process.env.LIVY_URL ?? 'local[1]', 'From git').then(async spark => {
         const floor = 1;
         console.log(await spark.push([1, 2]).where(n => n > floor).select(n => n.toPrecision(3)).single());
         await spark.close();
       });`,
    );
    expect(run(project, process.execPath, 'main.cjs')).to.equal('2.00\n');
  });
});
