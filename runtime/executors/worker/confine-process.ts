import { Writable } from 'node:stream';
import { writeFully } from './channel.js';

// This module is imported for its effects, ahead of the user's packages, which may print or keep
// hold of `process.exit` as they load.

const STANDARD_ERROR = 2;

// Node's own streams queue what a full pipe cannot take, and the worker never yields to send it.
const log = new Writable({
  write(chunk: Buffer, _encoding, done) {
    writeFully(STANDARD_ERROR, chunk);
    done();
  },
});

for (const stream of ['stdout', 'stderr']) {
  Object.defineProperty(process, stream, { value: log, configurable: true });
}

// As an error it fails the task just the same, and says where the call was.
process.exit = code => {
  throw new Error(`process.exit(${code ?? ''}) was called, which no function on Spark may do`);
};
