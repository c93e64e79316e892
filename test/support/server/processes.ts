import { execFileSync, spawn, spawnSync, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { text } from 'node:stream/consumers';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { until } from './livy-api.js';

const TSX = pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;
export const CLI = fileURLToPath(new URL('../../../runtime/cli/main.ts', import.meta.url));

/** Runs a TypeScript program, from any working directory. */
export function startProgram(args: string[], options: SpawnOptions = {}) {
  const child = spawn(process.execPath, ['--import', TSX, ...args], {
    ...options,
    stdio: 'pipe',
  });
  let stdout = '';
  child.stdout.on('data', chunk => (stdout += chunk));
  const ended = Promise.all([once(child, 'close'), text(child.stderr)]).then(
    ([[status], stderr]) => ({ status: status as number | null, stdout, stderr }),
  );
  const firstLine = async () => {
    await until(() => stdout.includes('\n') || child.exitCode !== null);
    if (!stdout) throw new Error((await ended).stderr);
    return stdout.slice(0, stdout.indexOf('\n'));
  };
  return { child, pid: child.pid as number, ended, firstLine };
}

export interface ProcessInfo {
  readonly pid: number;
  readonly parent: number;
  readonly command: string;
}

function liveProcesses(): ProcessInfo[] {
  return execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat=,comm='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map(line => line.trim().split(/\s+/))
    .filter(([, , state]) => !state?.startsWith('Z'))
    .map(([pid, parent, , ...command]) => ({
      pid: Number(pid),
      parent: Number(parent),
      command: command.join(' '),
    }));
}

export function descendants(root: number, all = liveProcesses()): ProcessInfo[] {
  return all
    .filter(({ parent }) => parent === root)
    .flatMap(child => [child, ...descendants(child.pid, all)]);
}

export function survivors(processes: readonly { pid: number }[]): ProcessInfo[] {
  return liveProcesses().filter(live => processes.some(({ pid }) => pid === live.pid));
}

/** The addresses on which a process listens for TCP. On Linux they are in hexadecimal. */
export const listeningAddresses = process.platform === 'linux' ? listedByProc : listedByLsof;

function listedByLsof(pid: number): string[] {
  const args = ['-a', '-n', '-P', '-Fn', '-iTCP', '-sTCP:LISTEN', '-p', String(pid)];
  // Its status is 1 for a process that does not listen.
  const { stdout, error } = spawnSync('lsof', args, { encoding: 'utf8' });
  if (error) throw error;
  return stdout.match(/(?<=^n).*(?=:\d+$)/gm) ?? [];
}

function listedByProc(pid: number): string[] {
  const LISTEN = '0A';
  const open = readdirSync(`/proc/${pid}/fd`).map(fd => {
    try {
      return readlinkSync(`/proc/${pid}/fd/${fd}`);
    } catch {
      return 'closed since it was listed';
    }
  });
  return readdirSync(`/proc/${pid}/net`)
    .filter(table => /^tcp6?$/.test(table))
    .flatMap(table => readFileSync(`/proc/${pid}/net/${table}`, 'utf8').split('\n'))
    .map(line => line.trim().split(/\s+/))
    .filter(fields => fields[3] === LISTEN && open.includes(`socket:[${fields[9]}]`))
    .map(fields => fields[1]?.split(':')[0] ?? '');
}
