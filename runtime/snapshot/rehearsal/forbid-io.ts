import { syncBuiltinESMExports } from 'node:module';

/** Every way out of a process but a native addon, which `--no-addons` shuts. */
const MODULES =
  'fs fs/promises net tls http https http2 dgram dns dns/promises child_process cluster worker_threads sqlite wasi';

const GLOBALS = ['fetch', 'setTimeout', 'setInterval', 'setImmediate'];

let isForbidden = false;
let attempts = 0;

/** Runs code with I/O shut off. It throws if the code tried any, even if that caught the error. */
export function withoutIo<T>(run: () => T): T {
  const before = attempts;
  isForbidden = true;
  try {
    const result = run();
    if (attempts > before) throw new Error('It does I/O');
    return result;
  } finally {
    isForbidden = false;
  }
}

/** Must come before any package loads, since a package may keep the functions that it finds. */
export function guardIo(): void {
  for (const name of MODULES.split(' ')) {
    const module = process.getBuiltinModule(`node:${name}`);
    if (module) guard(module, Object.keys(module));
  }
  guard(globalThis, GLOBALS);
  guard(process, ['kill', 'exit', 'chdir']);
  guard(console, Object.keys(console));
  for (const stream of [process.stdout, process.stderr]) guard(stream, ['write']);
  guard(process.getBuiltinModule('node:net').Socket.prototype, ['connect']);
  syncBuiltinESMExports();
}

function guard(owner: object, names: readonly string[]): void {
  for (const name of names) {
    const original: unknown = Reflect.get(owner, name);
    if (typeof original !== 'function') continue;
    const guarded = new Proxy(original, {
      apply: (target, self, args): unknown => Reflect.apply(permitted(target), self, args),
      construct: (target, args, type) => Reflect.construct(permitted(target), args, type) as object,
    });
    Reflect.set(owner, name, guarded);
  }
}

function permitted<T>(fn: T): T {
  if (!isForbidden) return fn;
  attempts++;
  throw new Error('It does I/O');
}
