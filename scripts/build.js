// Compiles the package into dist/, with the Python source beside the JavaScript that sends it.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, readdirSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import process from 'node:process';
import { buildSync } from 'esbuild';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { stdio: 'inherit' });
cpSync('runtime', 'dist/runtime', {
  recursive: true,
  filter: path =>
    statSync(path).isDirectory() ? !path.endsWith('__pycache__') : /\.(py|txt)$/.test(path),
});
chmodSync('dist/runtime/cli/main.js', 0o755);

// Every lint loads the plugin, and as one file it loads in a quarter of the time.
const plugin = 'dist/eslint-plugin';
buildSync({
  entryPoints: [`${plugin}/index.js`],
  outdir: plugin,
  allowOverwrite: true,
  bundle: true,
  format: 'esm',
  platform: 'node',
  packages: 'external',
  external: [`./${plugin}/program/typescript.cjs`],
});
for (const file of readdirSync(plugin, { recursive: true })) {
  if (file.endsWith('.js') && file !== 'index.js') rmSync(`${plugin}/${file}`);
}
