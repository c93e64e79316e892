import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, chownSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { prepareToolchain } from '../../../runtime/local/install/toolchain.js';
import { scratchFolder } from '../scratch.js';
import { Daemons } from './daemons.js';

const run = promisify(execFile);

const DEBIAN = '/usr/lib/postgresql';
/** Not in a home folder, since the server may run as another user. */
const CONDA = join(tmpdir(), 'typespark-test-postgresql');
const NOBODY = 65534;

/** A PostgreSQL of our own on loopback, installed first if this machine has none. */
export async function startPostgresql(password: string) {
  const bin = findPrograms() ?? (await install());
  const folder = scratchFolder();
  const [data, passwordFile] = [join(folder, 'data'), join(folder, 'password')];
  writeFileSync(passwordFile, password);
  chmodSync(passwordFile, 0o644);
  // It refuses to run as root.
  const isRoot = process.getuid?.() === 0;
  if (isRoot) chownSync(folder, NOBODY, NOBODY);
  const user = isRoot
    ? ['setpriv', `--reuid=${NOBODY}`, `--regid=${NOBODY}`, '--clear-groups']
    : [];

  // ICU gives it an order of text that is not JavaScript's, as most databases have.
  const locale = ['--encoding=UTF8', '--locale=C', '--locale-provider=icu', '--icu-locale=en-US'];
  const access = ['--username=tester', `--pwfile=${passwordFile}`, '--auth=scram-sha-256'];
  const [program, ...args] = [...user, join(bin, 'initdb'), '-N', '-D', data, ...locale, ...access];
  await run(program, args, { cwd: folder });

  const port = String(await freePort());
  const daemons = new Daemons((await prepareToolchain(process.env)).python, folder);
  const listening = ['-h', '127.0.0.1', '-p', port, '-k', ''];
  await daemons.start(
    [...user, join(bin, 'postgres'), '-F', '-D', data, ...listening],
    process.env,
    /ready to accept/,
  );
  return {
    url: `jdbc:postgresql://127.0.0.1:${port}/postgres`,
    /** Runs SQL past Spark, and gives a line for each row. */
    async sql(text: string): Promise<string[]> {
      const client = [
        '-h',
        '127.0.0.1',
        '-p',
        port,
        '-U',
        'tester',
        '-d',
        'postgres',
        '-XqAtc',
        text,
      ];
      const env = { ...process.env, PGPASSWORD: password, PGTZ: 'UTC' };
      return (await run(join(bin, 'psql'), client, { env })).stdout.split('\n').filter(Boolean);
    },
    stop: () => daemons.stop(),
  };
}

function findPrograms(): string | undefined {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).toSorted().reverse() : [];
  const path = process.env.PATH?.split(delimiter) ?? [];
  return [
    ...versions.map(version => join(DEBIAN, version, 'bin')),
    join(CONDA, 'bin'),
    ...path,
  ].find(folder => ['initdb', 'postgres', 'psql'].every(name => existsSync(join(folder, name))));
}

async function install(): Promise<string> {
  await run('micromamba', ['create', '-qy', '-p', CONDA, '-c', 'conda-forge', 'postgresql']).catch(
    () =>
      run(
        'sh',
        ['-c', 'apt-get update -q && apt-get install -qy --no-install-recommends postgresql'],
        {
          env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
        },
      ),
  );
  const bin = findPrograms();
  if (!bin) throw new Error('The tests need PostgreSQL 15 or later, and could not install it.');
  return bin;
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
