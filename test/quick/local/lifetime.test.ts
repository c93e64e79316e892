import { expect } from 'chai';
import { Lifetime } from '../../../runtime/local/server/apps/lifetime.js';

const HOUR = 3_600_000;

describe("a session's lifetime", () => {
  let now: number;
  const clock = () => now;
  beforeEach(() => (now = 0));

  it('ends when the heartbeat stops, busy or not', () => {
    const lifetime = new Lifetime({ heartbeatTimeoutInSecond: 10 }, clock);
    now = 9000;
    lifetime.heartbeat();
    now = 18_000;
    expect(lifetime.isOver({ idle: true })).to.equal(false);
    now = 20_000;
    expect(lifetime.isOver({ idle: false })).to.equal(true);
  });

  for (const [idleTimeout, limit] of [
    [undefined, HOUR],
    ['90s', 90_000],
    ['2D', 48 * HOUR],
  ] as const) {
    it(`ends after ${limit} ms idle when idleTimeout is ${idleTimeout}, but not under a statement`, () => {
      const lifetime = new Lifetime({ idleTimeout }, clock);
      now = limit;
      lifetime.recordActivity();
      now = 2 * limit;
      lifetime.heartbeat();
      expect(lifetime.isOver({ idle: true })).to.equal(false);
      now++;
      expect(lifetime.isOver({ idle: false })).to.equal(false);
      expect(lifetime.isOver({ idle: true })).to.equal(true);
    });
  }

  it('ends at its ttl, however active', () => {
    const lifetime = new Lifetime({ ttl: '1min' }, clock);
    now = 60_000;
    lifetime.recordActivity();
    expect(lifetime.isOver({ idle: false })).to.equal(false);
    now++;
    expect(lifetime.isOver({ idle: false })).to.equal(true);
  });
});
