import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { pages } from '../../support/doc-samples.js';
import { packedProject, type PackedProject } from '../../support/packed-project.js';

const HEAD = `import { Spark, type Decimal, type Float } from 'typespark';
export interface Sale { id: number; net: Decimal; weight: Float }
const spark = await Spark.connect('local', 'app');
`;

const FILES = {
  'tsconfig.json': JSON.stringify({
    compilerOptions: { strict: true, module: 'nodenext', target: 'es2023', skipLibCheck: true },
    include: ['src'],
  }),
  'src/info.ts': `${HEAD}export const a = spark.read.table<Pick<Sale, 'weight'>>('t');`,
  'src/warning.ts': `${HEAD}export const b = spark.read.table<Pick<Sale, 'net'>>('t');`,
  'src/error.ts': `${HEAD}spark.read.table('t').forEach(row => row);`,
  'src/suppressed.ts': `${HEAD}// eslint-disable-next-line dfsp/DFSP011\nspark.read.table('t');`,
  'outside/script.js': `import { Spark } from 'typespark';\n(await Spark.connect('local', 'app')).push([1]);`,
};

/** Runs `eslint` in a folder of its own with this config, and gives each report as one line. */
async function lint(project: PackedProject, configs: string, ...args: string[]) {
  project.write({
    ...Object.fromEntries(Object.entries(FILES).map(([path, text]) => [`lint/${path}`, text])),
    'lint/eslint.config.js': `import dfsp from 'typespark/eslint-plugin';
      ${configs.includes('tseslint') ? "import tseslint from 'typescript-eslint';" : ''}
      export default [${configs}];`,
  });
  const command = ['-c', 'cd lint && exec eslint --format json "$@"', 'sh', ...args];
  const { code, stdout, stderr } = await project.run('sh', command);
  expect(stdout, stderr).to.match(/^\[/);
  const reports = JSON.parse(stdout).flatMap(({ filePath, messages }) =>
    messages.map(({ ruleId, severity, message }) =>
      [filePath.replace(/.*\//, ''), ruleId ?? message, ['', 'warn', 'error'][severity]].join(' '),
    ),
  );
  return { code, reports: reports.sort() };
}

describe('the eslint command, in a project that installed the package', function () {
  this.timeout(600_000);

  for (const eslint of [10, 9] as const) {
    it(`lints TypeScript and JavaScript with one preset on ESLint ${eslint}`, async () => {
      const project = await packedProject({ eslint });
      expect((await project.run('eslint', ['--version'])).stdout).to.include(`v${eslint}.`);
      expect(await lint(project, 'dfsp.configs.recommended')).to.deep.equal({
        code: 1,
        reports: [
          'error.ts dfsp/DFSP011 error',
          'info.ts dfsp/DFSP008 warn',
          'script.js dfsp/DFSP011 error',
          'warning.ts dfsp/DFSP007 warn',
        ],
      });
    });
  }

  it('says what the README quotes, with its config, in a project as `npm init` makes it', async () => {
    const project = await packedProject();
    const section = pages[0].text.split('## In your editor')[1];
    const [, config, name] = /```js\n(\/\/ (\S+)\n.*?)```/s.exec(section);
    const [, mistake, quoted] = /Given `(.*?)`.*?```text\n(.*?)```/s.exec(section);
    project.write({
      'lint-readme/package.json': '{ "type": "commonjs" }',
      [`lint-readme/${name}`]: config,
      'lint-readme/job.mts': `${HEAD}const orders = spark.read.table<{ id: number }>('t');
        const ids: number[] = [];\n${mistake}`,
    });
    const { stdout, stderr } = await project.run('sh', ['-c', 'cd lint-readme && eslint job.mts']);
    const reports = quoted.split(/^(?=\d)/m).map(report => report.replace(/\s+/g, ' ').trim());
    expect(reports).to.have.length(2);
    for (const report of reports) expect(stdout.replace(/\s+/g, ' '), stderr).to.include(report);
  });

  it('passes --max-warnings 0 with quiet, a rule turned off and a suppression', async () => {
    const configs = "dfsp.configs.quiet, { rules: { 'dfsp/DFSP007': 'off' } }";
    const args = ['--max-warnings', '0', 'src/info.ts', 'src/warning.ts', 'src/suppressed.ts'];
    expect(await lint(await packedProject(), configs, ...args)).to.deep.equal({
      code: 0,
      reports: [],
    });
  });

  it('fails on a warning with strict, followed by a config with a parser of its own', async () => {
    const configs = 'dfsp.configs.strict, ...tseslint.configs.recommended';
    expect(
      await lint(await packedProject(), configs, 'src/info.ts', 'src/warning.ts'),
    ).to.deep.equal({
      code: 1,
      reports: ['info.ts dfsp/DFSP008 warn', 'warning.ts dfsp/DFSP007 error'],
    });
  });

  it('takes a raised severity, after a config with a project of its own', async () => {
    const configs = `...tseslint.configs.recommendedTypeChecked,
      { languageOptions: { parserOptions: { project: './tsconfig.json' } } },
      dfsp.configs.recommended, { rules: { 'dfsp/DFSP007': 'error' } }`;
    expect(await lint(await packedProject(), configs, 'src/warning.ts')).to.deep.equal({
      code: 1,
      reports: ['warning.ts dfsp/DFSP007 error'],
    });
  });

  it('knows the package under another name, behind a link', async () => {
    const project = await packedProject();
    const modules = join(project.folder, 'lint/renamed/node_modules');
    const copy = join(project.folder, 'lint-vendor');
    cpSync(join(project.folder, 'node_modules/typespark'), copy, { recursive: true });
    mkdirSync(modules, { recursive: true });
    symlinkSync(copy, join(modules, 'big-data'));
    project.write({
      'lint/renamed/a.mts': FILES['src/warning.ts'].replace('typespark', 'big-data'),
    });
    expect(await lint(project, 'dfsp.configs.recommended', 'renamed')).to.deep.equal({
      code: 0,
      reports: ['a.mts dfsp/DFSP007 warn'],
    });
  });

  it('loads neither side from the other', async () => {
    const project = await packedProject();
    const loadedBy = async (entry: string) => {
      const program = `import { Session } from 'node:inspector';
        await import('${entry}');
        const session = new Session();
        session.connect();
        session.on('Debugger.scriptParsed', ({ params }) => console.log(params.url));
        session.post('Debugger.enable');`;
      return (await project.run('node', ['--input-type=module', '-e', program])).stdout;
    };
    // The plugin is a bundle, which names each of its modules in a comment.
    const plugin = join(project.folder, 'node_modules/typespark/dist/eslint-plugin/index.js');
    expect((await loadedBy('typespark/eslint-plugin')) + readFileSync(plugin, 'utf8'))
      .to.include('dist/codegen/')
      .and.not.include('dist/runtime/');
    expect(await loadedBy('typespark'))
      .to.include('/dist/runtime/')
      .and.not.match(/\/(eslint|eslint-plugin|typescript|@typescript-eslint)\//);
  });

  it('has types that fit defineConfig', async () => {
    const project = await packedProject();
    project.write({
      'lint-types/config.ts': `import { defineConfig } from 'eslint/config';
        import dfsp from 'typespark/eslint-plugin';
        export default defineConfig(dfsp.configs.recommended, { plugins: { dfsp } });`,
    });
    const args = [
      '--ignoreConfig',
      '--noEmit',
      '--strict',
      '--module',
      'nodenext',
      'lint-types/config.ts',
    ];
    expect(await project.run('tsc', args)).to.include({ code: 0, stdout: '' });
  });
});
