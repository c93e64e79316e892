// Captures many lambdas, then prints how many of their values are still alive.
import { setImmediate } from 'node:timers/promises';
import { captureLambda } from '../../../../runtime/snapshot/capture-lambda.js';
import { inspectorSession } from '../../../../runtime/snapshot/inspector/inspector.js';

let usedDebugger = false;
inspectorSession().on('Debugger.scriptParsed', () => (usedDebugger = true));

function captureOne(limit: number): WeakRef<object> {
  const settings = { limit };
  const isAbove = (n: number) => n > settings.limit;
  captureLambda((n: number) => isAbove(Math.abs(n)));
  return new WeakRef(settings);
}

const values = Array.from({ length: 200 }, (_, limit) => captureOne(limit));
await setImmediate();
globalThis.gc!();
const alive = values.filter(value => value.deref()).length;
console.log(JSON.stringify({ alive, debugger: usedDebugger }));
