import type { BuildFailure, Plugin } from 'esbuild';
import { createHash } from 'node:crypto';
import { SourceMap, type SourceMapPayload } from 'node:module';
import { fileURLToPath } from 'node:url';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { internalsPlugin } from './internals-plugin.js';
import { findNativeAddon, type NativeAddon } from './native-addon.js';

/** One file that Node runs on an executor: the worker, the user's functions and their packages. */
export interface Bundle {
  /** Made from its content. */
  readonly name: string;
  readonly content: Uint8Array;
  /** For each of its lines that came from the closure module, the place there. All count from 1. */
  readonly origins: ReadonlyMap<number, { readonly line: number; readonly column: number }>;
  /** If there is one, the bundle cannot work. */
  readonly addon: NativeAddon | undefined;
}

const FOLDER = fileURLToPath(new URL('.', import.meta.url));
const CLOSURE = 'typespark:closure';

const ENTRY = `
import '../worker/confine-process.js';
import code from '${CLOSURE}';
import { serve } from '../worker/serve.js';
await serve(code, import.meta.url);
`;

/** What CommonJS packages expect to find, which an ES module does not have. */
const COMMONJS_GLOBALS = `Object.assign(globalThis, {
  require: (await import('node:module')).createRequire(import.meta.url),
  __filename: process.argv[1],
  __dirname: (await import('node:path')).dirname(process.argv[1]),
});`;

const MOST_REMEMBERED = 64;
const bundles = new Map<string, Promise<Bundle>>();

/** The bundle around the text of a closure module. Recent ones are not built again. */
export function bundleOf(text: string): Promise<Bundle> {
  const bundle =
    bundles.get(text) ??
    build(text).catch((error: unknown) => {
      bundles.delete(text);
      throw error;
    });
  bundles.delete(text);
  bundles.set(text, bundle);
  const [oldest = text] = bundles.keys();
  if (bundles.size > MOST_REMEMBERED) bundles.delete(oldest);
  return bundle;
}

async function build(text: string): Promise<Bundle> {
  const esbuild = await import('esbuild');
  const { outputFiles, metafile } = await esbuild
    .build({
      stdin: { contents: ENTRY, resolveDir: FOLDER },
      plugins: [closurePlugin(text), internalsPlugin(text)],
      // Paths in the output are relative to this, so the name does not depend on where we run.
      absWorkingDir: FOLDER,
      outfile: 'bundle.mjs',
      write: false,
      bundle: true,
      platform: 'node',
      target: 'node20',
      // A module is strict throughout, so a write to a read-only value cannot pass in silence.
      format: 'esm',
      banner: { js: COMMONJS_GLOBALS },
      loader: { '.node': 'empty' },
      tsconfigRaw: {},
      keepNames: true,
      sourcemap: 'external',
      sourcesContent: false,
      metafile: true,
      logLevel: 'silent',
    })
    .catch(refuse);

  const output = (ending: string): Buffer =>
    Buffer.concat(outputFiles.filter(file => file.path.endsWith(ending)).map(f => f.contents));
  const content = output('.mjs');
  return {
    name: `typespark-${createHash('sha256').update(content).digest('hex').slice(0, 20)}.mjs`,
    content,
    origins: originsOf(content.toString(), output('.map').toString()),
    addon: findNativeAddon(metafile, CLOSURE, FOLDER),
  };
}

function closurePlugin(contents: string): Plugin {
  const [namespace, path] = CLOSURE.split(':');
  return {
    name: 'closure',
    setup(build) {
      build.onResolve({ filter: new RegExp(`^${CLOSURE}$`) }, () => ({ namespace, path }));
      build.onLoad({ filter: /^/, namespace }, () => ({ contents, resolveDir: FOLDER }));
    },
  };
}

function originsOf(content: string, map: string): Bundle['origins'] {
  const sourceMap = new SourceMap(JSON.parse(map) as SourceMapPayload);
  const origins = new Map<number, { line: number; column: number }>();
  content.split('\n').forEach((text, index) => {
    const entry = sourceMap.findEntry(index, text.length - text.trimStart().length);
    if ('originalSource' in entry && entry.originalSource === CLOSURE) {
      origins.set(index + 1, { line: entry.originalLine + 1, column: entry.originalColumn + 1 });
    }
  });
  return origins;
}

function refuse(cause: unknown): never {
  const [first] = (cause as Partial<BuildFailure>).errors ?? [];
  const file = first?.location?.file.replace(/^(\.\.\/)+/, '');
  const reason = first ? `${first.text}${file ? ` (in ${file})` : ''}` : String(cause);
  throw new TypesparkError(
    'NOT_SHIPPABLE',
    `The code that this query needs on the executors cannot be bundled: ${reason}. ` +
      'Install what is missing, or use a package that esbuild can bundle.',
    { cause },
  );
}
