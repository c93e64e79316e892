import { expect } from 'chai';
import { findSessions, sampleClicks } from '../../../examples/click-sessions.js';
import { expectOnlySql } from '../../support/only-sql.js';
import { sharedSpark } from '../../support/shared-spark.js';

const session = (
  user: string,
  number: number,
  start: string,
  minutes: number,
  pages: string[],
) => ({
  user,
  number,
  start: new Date(`2025-03-01T${start}Z`),
  minutes,
  pages,
});

describe('examples/click-sessions.ts', () => {
  it('ends a session after 31 minutes, and not after 30 or at midnight', async () => {
    const sessions = findSessions(await sharedSpark(), sampleClicks);
    expect(await sessions.toArray()).to.deep.equal([
      session('ada', 1, '09:00', 34, ['home', 'shop', 'basket']),
      session('ada', 2, '10:05', 2, ['basket', 'pay']),
      session('bo', 1, '09:10', 0, ['blog']),
      session('bo', 2, '23:55', 15, ['home', 'shop']),
    ]);
    await expectOnlySql(sessions);
  });
});
