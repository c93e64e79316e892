import { execFile } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';
import { scratchFolder } from '../../../support/scratch.js';
import type { Outcome } from './compare.js';

const ROOT = join(import.meta.dirname, '../../../..');

export interface Build {
  readonly compiler: 'tsx' | 'tsc';
  readonly type: 'module' | 'commonjs';
}

export interface Run {
  readonly outcomes: Record<string, Outcome>;
  /** The lines that the program printed. */
  readonly printed: readonly string[];
  /** Where it ran. */
  readonly folder: string;
}

/** Runs a program of `programs/` in a process of its own, since set-up lasts as long as a process. */
export async function runProgram(name: string, { compiler, type }: Build): Promise<Run> {
  const folder = scratchFolder();
  cpSync(join(import.meta.dirname, 'programs'), folder, { recursive: true });
  cpSync(join(folder, 'logger'), join(folder, 'lib/node_modules/logger'), { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type }));
  if (compiler === 'tsc') compile(folder, type);
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));

  const loaders = [compiler === 'tsx' ? 'tsx' : 'tsx/esm', import.meta.resolve('./compare.ts')];
  const { stdout } = await promisify(execFile)(
    process.execPath,
    [...loaders.map(loader => `--import=${loader}`), `${name}.${compiler === 'tsx' ? 'ts' : 'js'}`],
    { cwd: folder, env: { ...process.env, TZ: 'UTC', SECRET: 'Asia/Kathmandu' }, maxBuffer: 1e8 },
  );
  const printed = stdout.trimEnd().split('\n');
  return { outcomes: JSON.parse(printed.pop()!), printed, folder };
}

function compile(folder: string, type: Build['type']): void {
  const compilerOptions =
    type === 'module'
      ? { module: ts.ModuleKind.ES2022, target: ts.ScriptTarget.ES2023 }
      : { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2020, esModuleInterop: true };
  for (const name of readdirSync(folder).filter(file => file.endsWith('.ts'))) {
    const file = join(folder, name);
    const { outputText } = ts.transpileModule(readFileSync(file, 'utf8'), { compilerOptions });
    writeFileSync(file.replace(/ts$/, 'js'), outputText);
    rmSync(file);
  }
}
