import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { httpServer } from '../../support/http-server.js';
import { nodeProgram } from '../../support/node-program.js';
import { scratchFolder } from '../../support/scratch.js';

const typespark = (args: string[], env: NodeJS.ProcessEnv = {}) =>
  nodeProgram('runtime/cli/main.ts', args, { LIVY_URL: '', LIVY_TOKEN: '', ...env }).ended;

describe('the commands that talk to a server', () => {
  it('exit with 2 and their usage on a wrong command line', async () => {
    await using livy = await httpServer(() => ({}));
    for (const args of [
      ['jobs'],
      ['kill', '--url', livy.url],
      ['logs', '1', '--url', livy.url, '--header', 'x'],
    ]) {
      const { code, stderr } = await typespark(args);
      expect([code, stderr.includes(`Usage: typespark ${args[0]}`)]).to.eql([2, true], stderr);
    }
  });

  it('list sessions as JSON, with a token and a header', async () => {
    const session = { id: 3, name: 'dev', state: 'idle' };
    await using livy = await httpServer(() => ({ body: { total: 1, sessions: [session] } }));
    const env = { LIVY_URL: livy.url, LIVY_TOKEN: 'abc' };
    const { stdout } = await typespark(
      ['jobs', '--session', '--json', '--header', 'X-Team: a:b'],
      env,
    );
    expect(JSON.parse(stdout)).to.eql([{ ...session, appId: null }]);
    expect(livy.received[0].path).to.match(/^\/sessions/);
    expect(livy.received[0].headers).to.include({ authorization: 'Bearer abc', 'x-team': 'a:b' });
  });

  it('take the options of Spark.connect from a module, in JavaScript or TypeScript', async () => {
    await using livy = await httpServer(({ method }) => ({ status: method === 'GET' ? 200 : 401 }));
    const folder = scratchFolder();
    const options = `{ signRequest: () => ({ 'X-Signature': sign() }), config: { 'spark.a': 1 }, numExecutors: 3 }`;
    writeFileSync(join(folder, 'sign.ts'), `export const sign = (): string => 'signed';`);
    const modules = {
      'options.mjs': `const sign = () => 'signed'; export default ${options};`,
      'options.ts': `import { sign } from './sign.js'; export default async () => (${options} satisfies object);`,
    };
    for (const [file, text] of Object.entries(modules)) writeFileSync(join(folder, file), text);
    const commands = [
      ['doctor'],
      ['types', '--table', 't'],
      ['jobs'],
      ['logs', '1'],
      ['kill', '1'],
    ];
    for (const [index, command] of commands.entries()) {
      const file = join(folder, Object.keys(modules)[index % 2]);
      livy.received.length = 0;
      await typespark([...command, '--url', livy.url, '--options', file], { LIVY_TOKEN: 'unused' });
      const [{ method, headers, body }] = livy.received;
      expect([headers['x-signature'], headers.authorization]).to.eql(['signed', undefined]);
      if (method === 'POST') {
        const { numExecutors, conf } = JSON.parse(String(body));
        expect([numExecutors, conf['spark.a']]).to.eql([3, '1']);
      }
    }
    expect(readdirSync(folder)).to.have.length(3);

    const { code, stderr } = await typespark([
      'jobs',
      '--url',
      livy.url,
      '--options',
      join(folder, 'sign.ts'),
    ]);
    expect([code, stderr.includes('as its default export')]).to.eql([2, true]);
  });

  it('exit with 1 for an unknown job', async () => {
    await using livy = await httpServer(() => ({ body: { total: 0, sessions: [] } }));
    const { code, stderr } = await typespark(['kill', 'nightly', '--url', livy.url]);
    expect([code, stderr.split(':')[0]]).to.eql([1, 'JOB_NOT_FOUND']);
  });

  it('have doctor fail, with the fix, on wrong credentials', async () => {
    await using livy = await httpServer(() => ({ status: 401, body: '' }));
    const { code, stdout } = await typespark(['doctor', '--url', livy.url]);
    expect(code).to.equal(1);
    expect(stdout).to.match(/^fail +Server +AUTH_FAILED.*\n +Check the credentials/);
  });
});
