import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { pythonTool } from './python-tools.js';
import { scratchFolder } from './scratch.js';

/** A new folder with what a Python script writes there, with pandas, pyarrow, Polars or DuckDB. */
export async function writtenByPython(script: URL, ...args: string[]): Promise<string> {
  const folder = scratchFolder();
  const python = await pythonTool('python');
  await promisify(execFile)(python, [fileURLToPath(script), ...args], { cwd: folder });
  return folder;
}
