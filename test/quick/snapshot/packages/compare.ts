import { once } from 'node:events';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { Worker } from 'node:worker_threads';
import { build, type Plugin } from 'esbuild';
import {
  closureModule,
  type ClosureModule,
} from '../../../../codegen/node-steps/module/closure-module.js';
import { captureLambda } from '../../../../runtime/snapshot/capture-lambda.js';
import { perTask } from '../../../../runtime/api/per-task.js';
import { internalsPlugin } from '../../../../runtime/executors/bundle/internals-plugin.js';

// Loaded ahead of a program in `programs/`, whatever that is compiled to, so it gives globals.

/** What a function gave in the program, and what it gave with packages loaded afresh. */
export interface Outcome {
  readonly here: string;
  readonly afresh?: string;
  readonly refusal?: string;
  readonly shipped?: string;
}

const cases: [name: string, here: string, module: ClosureModule | Error][] = [];

function compare(name: string, fn: () => unknown): void {
  let module: ClosureModule | Error;
  try {
    module = closureModule([captureLambda(fn)]);
  } catch (error) {
    module = error as Error;
  }
  cases.push([name, inspect(fn(), { depth: 9 }), module]);
}

Object.assign(globalThis, { compare, perTask });

const ENTRY = `
import { inspect } from 'node:util';
import { parentPort, workerData } from 'node:worker_threads';
import code from 'closure';
import { rebuild } from './rebuild.js';
parentPort.postMessage(inspect(rebuild(code, workerData)[0](), { depth: 9 }));`;

/** A worker has globals of its own, which is where zod keeps its settings. */
async function runAfresh({ text, data }: ClosureModule): Promise<string> {
  const resolveDir = join(import.meta.dirname, '../../../../codegen/node-steps/module');
  const closure: Plugin = {
    name: 'closure',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^closure$/ }, ({ path }) => ({ path, namespace: 'closure' }));
      onLoad({ filter: /^/, namespace: 'closure' }, () => ({ contents: text, resolveDir }));
    },
  };
  const { outputFiles } = await build({
    stdin: { contents: ENTRY, resolveDir },
    plugins: [closure, internalsPlugin(text)],
    bundle: true,
    write: false,
    platform: 'node',
    keepNames: true,
    logLevel: 'silent',
  });
  const options = { eval: true, workerData: data, execArgv: [], env: {} };
  const [result] = await once(
    new Worker(`'use strict';${outputFiles[0]!.text}`, options),
    'message',
  );
  return result;
}

process.once('beforeExit', async () => {
  const outcomes: Record<string, Outcome> = {};
  for (const [name, here, module] of cases) {
    outcomes[name] =
      module instanceof Error
        ? { here, refusal: module.message }
        : {
            here,
            afresh: await runAfresh(module).catch(String),
            shipped: module.text + module.data,
          };
  }
  console.log(JSON.stringify(outcomes));
});
