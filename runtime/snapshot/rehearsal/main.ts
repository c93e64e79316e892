import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import type { ModuleFile } from '../../../codegen/analysis/captured.js';
import { rebuild, type ClosureCode } from '../../../codegen/node-steps/module/rebuild.js';
import { differences, type Difference } from './differences.js';
import { guardIo, withoutIo } from './forbid-io.js';
import type { ObjectReply, ObjectRequest, SetUpReply, SetUpRequest } from './protocol.js';
import { REPLY_DESCRIPTOR } from './protocol.js';

const require = createRequire(process.execPath);

/** The whole life of the process that `rehearse` starts. */
export async function main(request: SetUpRequest | ObjectRequest): Promise<never> {
  guardIo();
  const reply = request.kind === 'setUp' ? await trySetUp(request) : await tryObjects(request);
  writeFileSync(REPLY_DESCRIPTOR, JSON.stringify(reply));
  // What the code has put off for later must never run.
  process.exit();
}

async function trySetUp({ state, roots, loads, code, inputs }: SetUpRequest): Promise<SetUpReply> {
  const loadAll = async (files: readonly ModuleFile[]): Promise<unknown[]> => {
    const loaded = [];
    for (const file of files) loaded.push(await load(file));
    return loaded;
  };
  await loadAll(loads);
  const values = (await loadAll(roots)).map((exports, index) => asSeen(exports, roots[index]));
  const args = (await loadAll(inputs)).map((exports, index) =>
    inputs[index]?.path.reduce(
      (owner, name): unknown => Reflect.get(owner as object, name),
      exports,
    ),
  );

  const checkpoints: Difference[][] = [];
  let unit: number | undefined;
  const make = compileFunction(`'use strict'; return ${code}`, ['$$unit', '$$compare']);
  const run = Reflect.apply(make, undefined, [
    (next: number) => (unit = next),
    () => checkpoints.push(differences(state, values)),
  ]) as (...args: unknown[]) => void;
  try {
    withoutIo(() => run(...args));
    return { checkpoints };
  } catch {
    return { checkpoints, failedAt: unit };
  }
}

async function load({ module, commonJs }: ModuleFile): Promise<unknown> {
  if (commonJs || module.startsWith('node:')) return require(module);
  return import(pathToFileURL(module).href);
}

/** Wraps an imported CommonJS module in `{ default }`, as `exportsOf` does in the program. */
function asSeen(exports: unknown, file: ModuleFile | undefined): unknown {
  const required = file && !file.commonJs ? require.cache[file.module] : undefined;
  return required ? { default: required.exports as unknown } : exports;
}

async function tryObjects({ state, text, data }: ObjectRequest): Promise<ObjectReply> {
  const withUrls = text.replace(
    /^(import (?:\* as \S+ from )?)("(?!node:).*");$/gm,
    (_, head: string, file: string) =>
      `${head}${JSON.stringify(pathToFileURL(JSON.parse(file) as string))};`,
  );
  Object.assign(globalThis, { require });
  const url = `data:text/javascript,${encodeURIComponent(withUrls)}`;
  const { default: code } = (await import(url)) as { default: ClosureCode };
  return withoutIo(() => rebuild(code, data, () => undefined)).map(make => {
    try {
      return withoutIo(() => differences(state, [make()]));
    } catch {
      return null;
    }
  });
}
