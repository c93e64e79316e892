import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect } from 'chai';
import { pythonTool } from '../../support/python-tools.js';
import { scratchFolder } from '../../support/scratch.js';
import { fileForm, LivyApi, until } from '../../support/server/livy-api.js';
import { ordinaryEnv } from '../../support/server/ordinary-env.js';
import {
  CLI,
  descendants,
  listeningAddresses,
  startProgram,
  survivors,
} from '../../support/server/processes.js';

const SESSION = '/sessions/pylivy';
const AWKWARD = 'a=b: "c" \'d\' \\e #f\n${g} é😀';
const CONF = {
  'spark.awkward': AWKWARD,
  'spark.master': 'spark://127.0.0.1:1',
  'spark.from.both': 'request',
  'livy.rsc.retained-statements': '4',
};

// One session serves every test here, in order, from its creation to the death of its server.
describe('typespark serve', () => {
  const cwd = scratchFolder();
  const temporary = join(scratchFolder(), 'temporary files');
  let serve: ReturnType<typeof startProgram>;
  let url: string;
  let livy: LivyApi;

  before(async () => {
    const conf = scratchFolder();
    writeFileSync(join(conf, 'spark-defaults.conf'), 'spark.from.site site\nspark.from.both site');
    writeFileSync(join(cwd, 'input.txt'), 'one\ntwo\n');
    mkdirSync(temporary);
    const env = { ...ordinaryEnv, SPARK_CONF_DIR: conf, TMPDIR: temporary };
    serve = startProgram([CLI, 'serve', '--master', 'local[2]'], { cwd, env, detached: true });
    url = await serve.firstLine();
    livy = new LivyApi(url);
  });
  after(() => serve.child.kill());

  it('prints its URL first, with a long password', () => {
    expect(url).to.match(/^http:\/\/typespark:[0-9a-f]{48}@127\.0\.0\.1:\d+$/);
  });

  it('answers nobody without that password', async () => {
    const wrong = ['', 'Basic', `Basic ${btoa('typespark:')}`, `Bearer ${new URL(url).password}`];
    for (const Authorization of wrong) {
      for (const request of ['GET /version', 'GET /nothing', 'POST /sessions']) {
        const answer = await livy.send(request, undefined, { ...livy.headers, Authorization });
        expect(answer.status, `${request} with "${Authorization}"`).to.equal(401);
      }
    }
  });

  it('says so when its port is taken', async () => {
    const { status, stderr } = await startProgram([CLI, 'serve', '--port', new URL(url).port])
      .ended;
    expect(status).to.equal(1);
    expect(stderr).to.match(/^SERVER_START_FAILED: .*port \d+ is in use/);
  });

  // Not in the replay, because Apache Livy leaves a driver running when it refuses this.
  it('refuses a name that could be taken for an id', async () => {
    const { status, body } = await livy.send('POST /sessions', { name: '12' });
    expect([status, body.msg]).to.deep.equal([400, 'Rejected, Reason: Invalid session name: 12']);
  });

  it('lets pylivy create a session, run code and read a result', async () => {
    const script = fileURLToPath(new URL('pylivy_user.py', import.meta.url));
    const env = { ...process.env, LIVY_URL: url, SESSION_CONF: JSON.stringify(CONF) };
    const { stdout } = await promisify(execFile)(await pythonTool('python'), [script], { env });
    expect(stdout).to.equal('[0, 1, 4, 9]\n');
  });

  it("puts the request's settings over the site's and its own, but keeps its master", async () => {
    const keys = ['awkward', 'from.both', 'from.site', 'sql.shuffle.partitions', 'master'];
    const code = `import json; print(json.dumps([spark.conf.get("spark." + k) for k in ${JSON.stringify(keys)}]))`;
    const values = JSON.parse(await livy.printed(SESSION, code));
    expect(values).to.deep.equal([AWKWARD, 'request', 'site', '4', 'local[2]']);
  });

  it('reads relative paths from its working directory, and leaves only tables there', async () => {
    const count = 'spark.catalog.listTables(); spark.read.text("input.txt").count()';
    expect(await livy.printed(SESSION, count)).to.equal('2');
    expect(readdirSync(cwd)).to.deep.equal(['input.txt']);

    await livy.printed(SESSION, 'spark.range(1).write.saveAsTable("kept")');
    expect(readdirSync(cwd)).to.have.members(['input.txt', 'spark-warehouse']);
    expect(readdirSync(join(cwd, 'spark-warehouse'))).to.deep.equal(['kept']);
  });

  it('stages an upload byte for byte, under its own name only', async () => {
    const bytes = Buffer.from('\r\n--\0\xff\r\n', 'latin1');
    await livy.send(`POST ${SESSION}/upload-file`, fileForm('../a b.bin', bytes));
    const staged = fileURLToPath(await livy.printed(SESSION, 'print(*sc.listFiles)'));
    expect(staged).to.match(/\/staging\/[^/]+\/a b\.bin$/);
    expect(readFileSync(staged)).to.deep.equal(bytes);
  });

  it('refuses an upload over 100 MiB', async () => {
    const form = fileForm('big', new Uint8Array(100 * 2 ** 20 + 1));
    const { status, body } = await livy.send(`POST ${SESSION}/upload-file`, form);
    expect(status).to.equal(500);
    expect(body).to.include('Too large request or file');
  });

  it('retains as few statements as asked, and will not list more than Livy could', async () => {
    for (let i = 0; i < 3; i++) await livy.run(SESSION, 'print("x" * 18000000)');
    expect((await livy.send(`GET ${SESSION}/statements?size=1`)).status).to.equal(500);
    for (let i = 0; i < 3; i++) await livy.run(SESSION, '1');
    expect((await livy.send(`GET ${SESSION}/statements?size=1`)).body.total_statements).to.equal(4);
  });

  it('reports progress, takes uploads meanwhile, and never runs what is cancelled while waiting', async () => {
    const job = 'import time; sc.parallelize([0, 600], 2).foreach(time.sleep)';
    const running = await livy.submit(SESSION, job);
    const waiting = await livy.submit(SESSION, 'ran = True');
    await until(async () => (await livy.send(`GET ${running}`)).body.progress === 0.5);
    expect((await livy.send(`POST ${SESSION}/upload-file`, fileForm('b', ''))).status).to.equal(
      200,
    );
    expect((await livy.send(`GET ${SESSION}/state`)).body.state).to.equal('busy');

    await livy.send(`POST ${waiting}/cancel`);
    await livy.send(`POST ${running}/cancel`);
    expect(await livy.printed(SESSION, '"ran" in globals()')).to.equal('False');
    expect((await livy.send(`GET ${waiting}`)).body).to.include({
      state: 'cancelled',
      output: null,
    });
  });

  it('listens on loopback only, and so do Spark and Python', () => {
    const addresses = descendants(serve.pid).flatMap(({ pid }) => listeningAddresses(pid));
    expect(addresses.length).to.be.at.least(4);
    for (const address of addresses)
      expect(address).to.match(/^(127\.0\.0\.1|(0{16}FFFF0000)?0100007F)$/);
  });

  it('shows in the log why a session died as it started', async () => {
    const { id } = (await livy.send('POST /sessions', { driverMemory: 'plenty' })).body;
    const { body } = await livy.leave(`/sessions/${id}`, 'starting');
    expect(body.state).to.equal('dead');
    expect((await livy.send(`GET /sessions/${id}/log`)).body.log.join()).to.include('-Xmxplenty');
    expect((await livy.send(`GET /sessions/${id}/statements`)).status).to.equal(400);
  });

  it('removes a session whose heartbeat has stopped', async () => {
    const created = await livy.send('POST /sessions', {
      name: 'left',
      heartbeatTimeoutInSecond: 1,
    });
    expect(created.status).to.equal(201);
    await until(async () => !(await livy.send('GET /sessions')).bytes.includes('"name":"left"'));
    expect((await livy.send(`GET ${SESSION}/state`)).body.state).to.equal('idle');
  });

  it('leaves no process and no file after kill -9 in the middle of a job', async () => {
    const started = join(scratchFolder(), 'started');
    const task = `lambda _: (open(${JSON.stringify(started)}, "w"), time.sleep(600))`;
    await livy.submit(SESSION, `sc.parallelize([0], 1).foreach(${task})`);
    await until(() => existsSync(started));
    const processes = descendants(serve.pid);
    expect(processes.map(({ command }) => command).join()).to.match(/java.*python/i);

    process.kill(-serve.pid, 'SIGKILL');
    await until(() => survivors(processes).length === 0);
    expect(readdirSync(temporary).filter(name => !name.startsWith('tsx-'))).to.deep.equal([]);
  });
});
