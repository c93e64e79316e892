import { expect } from 'chai';
import { Application } from '../../../runtime/livy/application.js';
import { LivyClient } from '../../../runtime/livy/livy-client.js';
import { LongStatements } from '../../../runtime/livy/long-statements.js';
import { LivySession } from '../../../runtime/livy/session.js';
import { virtualTime } from '../../support/clock.js';
import { httpServer, type Outcome } from '../../support/http-server.js';

describe('the length of statements that carry data', () => {
  virtualTime();

  /** The length after some statements of the longest length, and how many of them were turned away. */
  async function lengthAfter(
    count: number,
    fault: (length: number, elapsed: number) => Outcome | false,
  ) {
    const started = performance.now();
    let failures = 0;
    await using livy = await httpServer(({ method, body }) => {
      const outcome = method === 'POST' && fault(body.length, performance.now() - started);
      if (outcome) failures++;
      return outcome || { body: { id: 0, state: 'idle' } };
    });
    const session = await Application.of(
      new LivyClient(livy.url),
      'sessions',
      { id: 0 },
      undefined,
    );
    const statements = new LongStatements(new LivySession(session));
    for (let sent = 0; sent < count;) {
      if (await statements.offer('x'.repeat(statements.longest), undefined)) sent++;
    }
    return { longest: statements.longest, failures };
  }

  it('stays as it is while a server asks for patience', async () => {
    const busy = { status: 503, headers: { 'retry-after': '3' } };
    expect(await lengthAfter(1, (_, elapsed) => elapsed < 3000 && busy)).to.eql({
      longest: 2_800_000,
      failures: 1,
    });
  });

  it('grows back after an outage', async () => {
    const { longest } = await lengthAfter(12, (_, elapsed) => elapsed < 3000 && { status: 502 });
    expect(longest).to.equal(2_800_000);
  });

  it('stays below what was refused, and seldom tries again what was cut off', async () => {
    expect(await lengthAfter(100, length => length > 100_000 && { status: 413 })).to.eql({
      longest: 87_500,
      failures: 5,
    });
    const { failures } = await lengthAfter(100, length => length > 100_000 && 'drop');
    expect(failures).to.be.within(15, 30);
  });
});
