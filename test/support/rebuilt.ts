import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import { buildSync } from 'esbuild';
import { closureModule, forEachModule } from '../../codegen/node-steps/module/closure-module.js';
import type { Report } from '../../codegen/node-steps/module/encoded.js';
import { rebuild, type ClosureCode } from '../../codegen/node-steps/module/rebuild.js';
import { captureLambda, takeSnapshot } from '../../runtime/snapshot/capture-lambda.js';
import { MergePlan } from '../../runtime/executors/for-each/merge-plan.js';

/** Bundles and runs the text of a closure module, which gives it its own copy of every package. */
export function load(text: string): ClosureCode {
  const { outputFiles } = buildSync({
    stdin: { contents: text, resolveDir: import.meta.dirname },
    bundle: true,
    write: false,
    platform: 'node',
    format: 'cjs',
  });
  const module = { exports: {} as { default: ClosureCode } };
  const run = compileFunction(`'use strict';${outputFiles[0]!.text}`, ['module', 'require']);
  run(module, createRequire(import.meta.url));
  return module.exports.default;
}

const noBroadcast = () => undefined;

/** What an executor would have of a function. */
export function rebuilt<F extends (...args: never[]) => unknown>(fn: F): F {
  const { text, data } = closureModule([captureLambda(fn)]);
  return rebuild(load(text), data, noBroadcast)[0] as unknown as F;
}

/** All that would leave this process for a function. */
export function shipped(fn: (...args: never[]) => unknown): string {
  const { text, data } = closureModule([captureLambda(fn)]);
  return text + data;
}

/** Runs a `forEach` callback with a copy for each group of rows, and merges what they report. */
export function inTasks<Row>(partitions: Row[][], callback: (row: Row) => unknown): void {
  const snapshot = takeSnapshot(callback);
  const plan = new MergePlan(snapshot);
  const { text, data } = forEachModule(snapshot.fn, plan.writes, plan.merged);
  const code = load(text);
  const reports = partitions.map(rows => {
    const [visit, report] = rebuild(code, data, noBroadcast);
    for (const row of rows) visit!(row);
    return structuredClone(report!()) as Report;
  });
  plan.apply(reports);
}
