import { availableParallelism } from 'node:os';

/** Whether the executors are started by the driver, on this machine. */
export function isLocal(master: string): boolean {
  return master.startsWith('local');
}

/** Whether nothing outside this machine has to reach the driver. */
export function staysOnLoopback(master: string): boolean {
  return isLocal(master) || /^spark:\/\/(localhost|127(\.\d+){3}):\d+$/.test(master);
}

/** How many tasks a local master runs at once. */
export function localCores(master: string): number {
  if (master === 'local') return 1;
  return Number(/^local\[(\d+)/.exec(master)?.[1] ?? availableParallelism());
}
