import { createHash, randomBytes } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import { Spark } from 'typespark';
import { connect } from '../../../runtime/connection/livy-session/connect.js';
import type { Outcome, Received } from '../../support/http-server.js';
import { faithful, livyProxy, loseReply, type Interference } from '../../support/livy-proxy.js';
import { deleteSession, freshName, livyUrl, python } from '../../support/own-livy.js';

describe('a session with no use for `upload-file`', () => {
  const name = freshName();
  let proxy: Awaited<ReturnType<typeof livyProxy>>;

  const firewall: Interference = ({ body }, forward) =>
    body.length > 8192 ? { status: 403 } : forward();

  // The helper, too, has to get past the firewall.
  before(async () => {
    proxy = await livyProxy(await livyUrl(), firewall);
    await (await Spark.connect(proxy.url, name, { reuse: true })).close();
  });

  beforeEach(() => {
    proxy.interfere = faithful;
    proxy.received.length = 0;
  });

  after(async () => {
    await deleteSession(name);
    await proxy[Symbol.asyncDispose]();
  });

  const isUpload = ({ path }: Received) => path.endsWith('/upload-file');
  const isPart = ({ body }: Received) => body.includes('.receive(') && body.length > 1000;

  /** Uploads random bytes from a new program, and checks what the driver and a task then have. */
  async function expectToArrive(length: number, interfere: Interference): Promise<void> {
    const [file, bytes] = [`${freshName()}.bin`, randomBytes(length)];
    const driver = await connect(proxy.url, name, { reuse: true });
    proxy.interfere = interfere;
    await driver.upload(file, () => bytes).finally(() => driver.close());
    const check = `
import hashlib, os, pyspark
def digest(_): return hashlib.sha256(open(pyspark.SparkFiles.get('${file}'), 'rb').read()).hexdigest()
left = [f for f in os.listdir(pyspark.SparkFiles.getRootDirectory()) if f.endswith('.partial')]
print(digest(0), sc.parallelize([0], 1).map(digest).first(), left)`;
    const digest = createHash('sha256').update(bytes).digest('hex');
    expect(await python(name, check)).to.equal(`${digest} ${digest} []`);
  }

  const withoutUpload =
    (interfere: Interference): Interference =>
    (request, forward) =>
      isUpload(request) ? { status: 404 } : interfere(request, forward);

  it('sends a file in statements when it is refused, or never reaches the driver', async () => {
    for (const [length, status] of [
      [0, 405],
      [100, 403],
      [5000, 413],
      [5000, 500],
      [100_000, 200],
    ]) {
      await expectToArrive(length, (request, forward) =>
        isUpload(request) ? { status } : forward(),
      );
    }
  });

  it('sends each byte once, and is not sent them back with every poll', async () => {
    let polled = 0;
    await expectToArrive(
      12_000_000,
      withoutUpload(async ({ method }, forward) => {
        const reply = await forward();
        if (method === 'GET') polled += reply.body.length;
        return reply;
      }),
    );
    const sent = proxy.received
      .filter(({ path }) => path.endsWith('/statements'))
      .reduce((sum, { body }) => sum + body.length, 0);
    expect(sent).to.be.within(16_000_000, 16_050_000);
    expect(polled).to.be.below(1_000_000);
  });

  it('puts it together whatever happens to the parts', async () => {
    const late: Promise<unknown>[] = [];
    const faults: Interference[] = [
      loseReply,
      (_, forward) => forward().then(() => forward()),
      faithful,
      ({ body }, forward) =>
        forward({ body: Buffer.from(String(body).replace(/\w{8}(?=\w{99})/, 'AAAAAAAA')) }),
      (_, forward) => (late.push(setTimeout(300).then(() => forward())), 'drop'),
      faithful,
      () => ({ status: 429, headers: { 'retry-after': '0' } }),
      () => ({ body: { id: 0, state: 'waiting' } }),
    ];
    await expectToArrive(
      9_000_000,
      withoutUpload((request, forward) =>
        ((isPart(request) && faults.shift()) || faithful)(request, forward),
      ),
    );
    await Promise.all(late);
    expect(faults).to.eql([]);
  });

  for (const [how, refusal] of Object.entries<Outcome>({
    refuses: { status: 413 },
    'hangs up on': 'drop',
  })) {
    it(`makes the parts smaller for a server that ${how} a large statement`, async () => {
      const limited: Interference = ({ body }, forward) =>
        body.length > 60_000 ? refusal : forward();
      await expectToArrive(400_000, withoutUpload(limited));
    });
  }

  it('carries a long `includes` past a firewall that takes 8 kB', async () => {
    const wanted = Array.from({ length: 1500 }, () => randomBytes(8).toString('hex'));
    await using other = await Spark.connect(proxy.url, name, { reuse: true });
    proxy.interfere = firewall;
    const rows = other.sql<{ key: string }>`select explode(array(${wanted[7]}, 'no')) as key`;
    expect(await rows.where(row => wanted.includes(row.key)).toArray()).to.eql([
      { key: wanted[7] },
    ]);
  });
});
