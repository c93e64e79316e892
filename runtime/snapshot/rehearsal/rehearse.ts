import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { getOrInsert } from '../../../codegen/support/memoize.js';
import type { ObjectReply, ObjectRequest, SetUpReply, SetUpRequest } from './protocol.js';
import { REPLY_DESCRIPTOR } from './protocol.js';

const TIMEOUT_MS = 60_000;

/** All that the process gets of the environment, so that nothing can depend on the rest. */
const PASSED_ON = /^(TZ|LANG|LC_\w+|SYSTEMROOT)$/i;

const replies = new Map<string, unknown>();
let program: string | undefined;

/**
 * Tries in a new Node process what an executor is to do, with I/O shut off, and gives how the
 * outcome differs from the program's. It gives nothing if that process fails, as when a package
 * cannot load there. A request that was made before is answered from memory.
 */
export function rehearse(request: SetUpRequest): SetUpReply | undefined;
export function rehearse(request: ObjectRequest): ObjectReply | undefined;
export function rehearse(request: SetUpRequest | ObjectRequest): unknown {
  const json = JSON.stringify(request);
  const key = createHash('sha256').update(json).digest('base64');
  return getOrInsert(replies, key, () => run(json));
}

function run(json: string): unknown {
  program ??= bundleProgram();
  const { output } = spawnSync(process.execPath, ['--no-addons', '--input-type=module'], {
    input: `${program}\nawait rehearsal.main(JSON.parse(${JSON.stringify(json)}));`,
    stdio: ['pipe', 'ignore', 'ignore', 'pipe'],
    env: Object.fromEntries(Object.entries(process.env).filter(([name]) => PASSED_ON.test(name))),
    encoding: 'utf8',
    timeout: TIMEOUT_MS,
    maxBuffer: Infinity,
  });
  const reply = (output as typeof output | null)?.[REPLY_DESCRIPTOR];
  return reply ? JSON.parse(reply) : undefined;
}

function bundleProgram(): string {
  const { buildSync } = createRequire(import.meta.url)('esbuild') as typeof import('esbuild');
  const { outputFiles } = buildSync({
    stdin: {
      contents: "import * as all from './main.js'; globalThis.rehearsal = all;",
      resolveDir: fileURLToPath(new URL('.', import.meta.url)),
    },
    write: false,
    bundle: true,
    platform: 'node',
    format: 'esm',
    tsconfigRaw: {},
  });
  return outputFiles.map(({ text }) => text).join('');
}
