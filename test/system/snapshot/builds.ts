import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import istanbul from 'istanbul-lib-instrument';
import ts from 'typescript';
import { scratchFolder } from '../../support/scratch.js';

const ROOT = join(import.meta.dirname, '../../..');
const SOURCES = ['report', 'pricing'];

/** A project that has the program's source, and typespark compiled into its node_modules. */
export function createProject(): string {
  const project = scratchFolder();
  const installed = join(project, 'node_modules/typespark');
  const entryPoints = ['codegen', 'runtime'].flatMap(folder =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
      .filter(file => file.endsWith('.ts'))
      .map(file => join(ROOT, folder, file)),
  );
  buildSync({ entryPoints, outdir: join(installed, 'dist'), target: 'node20' });
  cpSync(join(ROOT, 'runtime/session/python'), join(installed, 'dist/runtime/session/python'), {
    recursive: true,
  });
  cpSync(join(ROOT, 'package.json'), join(installed, 'package.json'));
  symlinkSync(join(ROOT, 'node_modules'), join(installed, 'node_modules'));
  for (const name of ['lodash', 'date-fns', 'tsx']) {
    symlinkSync(join(ROOT, 'node_modules', name), join(project, 'node_modules', name));
  }
  return project;
}

/** Each way to build the program. It fills a new folder and gives the arguments for Node. */
export const BUILDS: Record<string, (folder: string) => string[]> = {
  'tsx, as an ES module': folder => ['--import=tsx', source(folder, 'module')],
  'tsx, as CommonJS': folder => ['--import=tsx', source(folder, 'commonjs')],
  'tsc to CommonJS for ES2019': folder => [tsc(folder, 'commonjs', ts.ScriptTarget.ES2019)],
  'tsc to ES modules': folder => [tsc(folder, 'module', ts.ScriptTarget.ES2023)],
  'esbuild, bundled and minified': folder => {
    const outfile = join(folder, 'out.js');
    const entryPoints = [source(folder, 'module')];
    const output = {
      format: 'esm',
      platform: 'node',
      packages: 'external',
      sourcemap: true,
    } as const;
    buildSync({ entryPoints, outfile, bundle: true, minify: true, ...output });
    return [outfile];
  },
  "Istanbul's coverage counters": folder => {
    const entry = tsc(folder, 'module', ts.ScriptTarget.ES2023);
    const instrumenter = istanbul.createInstrumenter({ esModules: true, preserveComments: false });
    for (const name of SOURCES) {
      const file = join(folder, `${name}.js`);
      writeFileSync(file, instrumenter.instrumentSync(readFileSync(file, 'utf8'), file));
    }
    return [entry];
  },
};

function source(folder: string, type: 'module' | 'commonjs'): string {
  mkdirSync(folder);
  cpSync(join(import.meta.dirname, 'programs'), folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type }));
  return join(folder, 'report.ts');
}

function tsc(folder: string, type: 'module' | 'commonjs', target: ts.ScriptTarget): string {
  source(folder, type);
  const module = type === 'module' ? ts.ModuleKind.ES2022 : ts.ModuleKind.CommonJS;
  const compilerOptions = { module, target, esModuleInterop: true, sourceMap: true };
  for (const name of SOURCES) {
    const fileName = join(folder, `${name}.ts`);
    const output = ts.transpileModule(readFileSync(fileName, 'utf8'), {
      fileName,
      compilerOptions,
    });
    writeFileSync(join(folder, `${name}.js`), output.outputText);
    writeFileSync(join(folder, `${name}.js.map`), output.sourceMapText!);
  }
  return join(folder, 'report.js');
}
