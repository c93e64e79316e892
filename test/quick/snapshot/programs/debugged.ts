// Runs itself under a debugger that never resumes it, and there captures a `this` and sets a
// private field. Both pause the program.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { url } from 'node:inspector';
import { captureLambda } from '../../../../runtime/snapshot/capture-lambda.js';
import { inTasks } from '../../../support/rebuilt.js';

class Report {
  floor = 1;
  #total = 0;
  capture() {
    return captureLambda(() => this.floor);
  }
  sum() {
    inTasks([[1, 2]], n => (this.#total += n));
    return this.#total;
  }
}

if (url()) {
  console.log(new Report().capture().thisValue?.kind, new Report().sum());
} else {
  const args = ['--inspect-wait=127.0.0.1:0', '--import=tsx', import.meta.filename];
  const child = spawn(process.execPath, args, { timeout: 60_000 });
  child.stdout.pipe(process.stdout);
  child.stderr.pipe(process.stderr);
  child.on('exit', code => (process.exitCode = code ?? 1));
  const [banner] = await once(child.stderr, 'data');
  const socket = new WebSocket(/ws:\S+/.exec(String(banner))![0]);
  await once(socket, 'open');
  socket.send('{"id":1,"method":"Debugger.enable"}');
  socket.send('{"id":2,"method":"Runtime.runIfWaitingForDebugger"}');
  child.stdout.on('data', () => socket.close());
}
