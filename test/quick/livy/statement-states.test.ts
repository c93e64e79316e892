import { expect } from 'chai';
import { Application } from '../../../runtime/livy/application.js';
import { LivyClient } from '../../../runtime/livy/livy-client.js';
import { runStatement } from '../../../runtime/livy/run-statement.js';
import { LivySession } from '../../../runtime/livy/session.js';
import type { Statement } from '../../../runtime/livy/statement.js';
import { skippableClock } from '../../support/clock.js';
import { httpServer } from '../../support/http-server.js';
import { rejection } from '../../support/rejection.js';

type Seen = Omit<Statement, 'id'>;

const OUR_ID = 20;
const OUTPUT = { status: 'ok', data: { 'text/plain': '1' } };
const DONE = { state: 'available', output: OUTPUT };
const times = (count: number, seen: Seen) => Array<Seen>(count).fill(seen);

describe('waiting for a statement', () => {
  const clock = skippableClock();

  /**
   * A session in which each poll of our statement takes `pollMs` and shows the next of `ours`, or
   * else the last. `earlier` are the retained statements before ours, oldest first.
   */
  async function livyWith(ours: Seen[], { earlier = [] as Seen[], state = 'busy', pollMs = 2000 }) {
    const livy = await httpServer(({ path }) => {
      if (path === '/sessions/0') return { body: { id: 0, state } };
      if (path.endsWith('/cancel')) return {};
      const id = Number(/statements\/(\d+)$/.exec(path)?.[1] ?? OUR_ID);
      if (id === OUR_ID) clock.skipped += pollMs;
      const seen = id < OUR_ID ? earlier.at(id - OUR_ID) : ours.length > 1 ? ours.shift() : ours[0];
      return seen ? { body: { id, ...seen } } : { status: 404 };
    });
    const client = new LivyClient(livy.url);
    const session = new LivySession(await Application.of(client, 'sessions', { id: 0 }, undefined));
    const paths = (pattern: RegExp) => livy.received.filter(({ path }) => pattern.test(path));
    return { ...livy, paths, run: () => runStatement(session, '1', { signal: undefined }) };
  }

  it('polls again, and sends nothing again, while it is available without its output', async () => {
    await using livy = await livyWith(
      [...times(3, { state: 'available', output: null }), DONE],
      {},
    );
    expect(await livy.run()).to.eql(OUTPUT);
    expect(livy.paths(/statements$/)).to.have.length(1);
  });

  it('gives up on an output that never comes', async () => {
    await using livy = await livyWith([{ state: 'available', output: null }], {});
    expect((await rejection(livy.run(), 'REQUEST_FAILED')).message).to.include('no output');
  });

  it('understands `Canceled`', async () => {
    await using livy = await livyWith([{ state: 'Canceling' }, { state: 'Canceled' }], {});
    await rejection(livy.run(), 'ABORTED');
  });

  describe('in a state that Livy does not have', () => {
    it('goes on for hours while the session is busy', async () => {
      const ours = [...times(20, { state: 'Executing' }), { state: 'Done', output: OUTPUT }];
      await using livy = await livyWith(ours, { pollMs: 600_000 });
      expect(await livy.run()).to.eql(OUTPUT);
    });

    for (const state of ['Evicted', undefined]) {
      it(`gives up on ${state} after half a minute if the session is idle, and cancels`, async () => {
        await using livy = await livyWith([{ state }], { state: 'idle' });
        const { message } = await rejection(livy.run(), 'REQUEST_FAILED');
        expect(message).to.include(JSON.stringify(state ?? null));
        expect(clock.skipped).to.be.within(30_000, 40_000);
        expect(livy.paths(/cancel$/)).to.have.length(1);
      });
    }

    it("gives up after ten minutes if the session's state is as strange", async () => {
      await using livy = await livyWith([{ state: 'Lost' }], { state: 'Lost', pollMs: 60_000 });
      expect((await rejection(livy.run(), 'TIMEOUT')).message).to.include('"lost"');
      expect(clock.skipped / 60_000).to.be.within(10, 13);
    });
  });

  describe('behind others', () => {
    const WAITING = { state: 'waiting', started: 0 };
    const NEVER_RAN = { state: 'cancelled', started: 0, output: null };
    const GIVEN_UP = { state: 'cancelled', started: 1, output: null };

    it('gives a cancelled one ten seconds to stop, and later calls no more', async () => {
      const earlier = [{ state: 'cancelling', started: 1 }];
      await using livy = await livyWith([WAITING], { earlier, pollMs: 500 });
      await rejection(livy.run(), 'SESSION_BUSY');
      expect(clock.skipped).to.be.within(9000, 12_000);
      const before = clock.skipped;
      await rejection(livy.run(), 'SESSION_BUSY');
      expect(clock.skipped - before).to.be.at.most(1000);
      expect(livy.paths(/20\/cancel$/)).to.have.length(2);
    });

    for (const [what, earlier] of Object.entries({
      'one that Livy has given up cancelling': [DONE, GIVEN_UP, NEVER_RAN, WAITING],
      'one that refused calls have made Livy forget': times(7, NEVER_RAN),
    })) {
      it(`fails at once behind ${what}`, async () => {
        await using livy = await livyWith([WAITING], { earlier, pollMs: 500 });
        await rejection(livy.run(), 'SESSION_BUSY');
        expect(clock.skipped).to.be.at.most(2000);
      });
    }

    for (const [what, earlier] of Object.entries({
      "another program's long one": [{ state: 'running', started: 1 }, NEVER_RAN],
      'a forgotten one that its program has sent again': [WAITING, ...times(6, NEVER_RAN)],
      'a cancelled one that has stopped': [{ ...GIVEN_UP, output: { status: 'error' } }],
      'nothing that Livy retains': [],
    })) {
      it(`keeps waiting behind ${what}`, async () => {
        await using livy = await livyWith([...times(30, WAITING), DONE], { earlier });
        expect(await livy.run()).to.eql(OUTPUT);
      });
    }
  });
});
