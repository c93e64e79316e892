import { Worker } from 'node:worker_threads';

const RESUME_ON_REQUEST = `
  require('node:worker_threads').parentPort.on('message', () => {
    const session = new (require('node:inspector').Session)();
    session.connectToMainThread();
    session.post('Debugger.enable');
    session.post('Debugger.resume');
    session.disconnect();
  });`;

// It never ends, because Node can abort when a worker ends just as its session is being closed.
let worker: Worker | undefined;

/**
 * Ends the present pause. That happens by itself unless the user has a debugger attached: then Node
 * waits to be resumed, and hears that only from another thread.
 */
export function resume(): void {
  if (process.getBuiltinModule('node:inspector').url() === undefined) return;
  worker ??= new Worker(RESUME_ON_REQUEST, { eval: true, execArgv: [], env: {} });
  worker.unref();
  worker.postMessage('resume');
}
