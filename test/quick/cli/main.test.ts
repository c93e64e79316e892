import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { CLI, startProgram } from '../../support/server/processes.js';

const typespark = (...args: string[]) => startProgram([CLI, ...args]).ended;

describe('the typespark command', () => {
  it('prints its version', async () => {
    const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
    expect(await typespark('--version')).to.deep.equal({
      status: 0,
      stdout: `${version}\n`,
      stderr: '',
    });
  });

  it('lists every command', async () => {
    const { status, stdout } = await typespark('--help');
    expect(status).to.equal(0);
    expect(stdout.match(/(?<=^ {2})\w+/gm)).to.deep.equal([
      'serve',
      'types',
      'doctor',
      'jobs',
      'logs',
      'kill',
    ]);
  });

  it('describes one command without running it', async () => {
    const { status, stdout } = await typespark('serve', '--port', 'x', '--help');
    expect(status).to.equal(0);
    expect(stdout).to.include('Usage: typespark serve');
  });

  for (const [args, complaint] of [
    [['constructor'], 'Unknown command: constructor'],
    [['serve', 'http://me:hunter2@127.0.0.1'], "'http://***@127.0.0.1'"],
    [['serve', '--colour'], "Unknown option '--colour'"],
    [['serve', '--port', '70000'], '--port takes a number'],
    [['serve', '--master', 'locl'], '"locl" is neither'],
  ] as const) {
    it(`exits with 2 and the usage for: ${args.join(' ')}`, async () => {
      const { status, stdout, stderr } = await typespark(...args);
      expect({ status, stdout }).to.deep.equal({ status: 2, stdout: '' });
      expect(stderr).to.include(complaint).and.include('Usage: typespark');
    });
  }

  it('exits with 1 and the message, with no stack, when a command fails', async () => {
    const env = { ...process.env, JAVA_HOME: '/nowhere' };
    const { status, stderr } = await startProgram([CLI, 'serve'], { env }).ended;
    expect(status).to.equal(1);
    expect(stderr).to.match(/^JAVA_NOT_FOUND: [^\n]*\n$/);
  });
});
