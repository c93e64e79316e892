import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { startServer } from '../../../runtime/local/server/start-server.js';
import { rejection } from '../../support/rejection.js';
import { scratchFolder } from '../../support/scratch.js';
import { LivyApi, until } from '../../support/server/livy-api.js';
import { CLI, descendants, startProgram, survivors } from '../../support/server/processes.js';

const START_SERVER = new URL('../../../runtime/local/server/start-server.ts', import.meta.url);

async function startSpark(url: string, root: number) {
  await new LivyApi(url).send('POST /sessions', { kind: 'pyspark' });
  return until(() => {
    const processes = descendants(root);
    return processes.some(({ command }) => command.endsWith('java')) && processes;
  });
}

describe("the built-in server's lifetime", () => {
  it('does not keep alive a program that forgets to close it, and ends with that program', async () => {
    const file = join(scratchFolder(), 'forgetful.mjs');
    writeFileSync(
      file,
      `import { startServer } from ${JSON.stringify(START_SERVER)};
       console.log((await startServer({ master: 'local' })).url);
       process.stdin.resume();`,
    );
    const program = startProgram([file]);
    const processes = await startSpark(await program.firstLine(), program.pid);
    program.child.stdin.end();
    expect((await program.ended).status).to.equal(0);
    await until(() => survivors(processes).length === 0);
  });

  it('ends on Ctrl-C, once Spark has gone', async () => {
    const serve = startProgram([CLI, 'serve']);
    const processes = await startSpark(await serve.firstLine(), serve.pid);
    serve.child.kill('SIGINT');
    expect((await serve.ended).status).to.equal(0);
    expect(
      survivors(processes).filter(({ command }) => /java|python/i.test(command)),
    ).to.deep.equal([]);
  });

  it('gives each server its own password, and may be closed twice', async () => {
    const servers = await Promise.all([1, 2].map(() => startServer({ master: 'local' })));
    expect(new Set(servers.map(({ url }) => new URL(url).password)).size).to.equal(2);
    await Promise.all([...servers, ...servers].map(server => server.close()));
  });

  it('does not start once aborted', async () => {
    const abort = new AbortController();
    const starting = startServer({ master: 'local', signal: abort.signal });
    abort.abort();
    await rejection(starting, 'ABORTED');
  });
});
