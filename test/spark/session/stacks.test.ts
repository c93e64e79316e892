import { join } from 'node:path';
import { expect } from 'chai';
import type { Query } from 'typespark';
import { rejection } from '../../support/rejection.js';
import { scratchFolder } from '../../support/scratch.js';
import { sharedSpark } from '../../support/shared-spark.js';

describe("a failed action's stack", () => {
  let missing: Query<{ id: number }>;
  before(async () => {
    missing = (await sharedSpark()).read.parquet(`file:${join(scratchFolder(), 'missing')}`);
  });

  // None is awaited, so that V8's own trace of awaits cannot supply the frame.
  const actions = {
    callToArray: () => missing.toArray(),
    callSum: () => missing.sum(row => row.id),
    callAll: () => missing.all(row => row.id > 0),
    callPull: () => missing.pull().next(),
    callShow: () => missing.show(),
    callExplain: () => missing.explain(),
    callToSql: () => missing.toSql(),
    callForEach: () => missing.forEach(row => row.id).do(),
    callWrite: () => missing.writeJson(`file:${join(scratchFolder(), 'out')}`),
  };

  for (const [name, action] of Object.entries(actions)) {
    it(`has the message, and then leads to ${name}`, async () => {
      const { stack, message } = await rejection(action(), 'PATH_NOT_FOUND');
      expect(stack).to.include(`TypesparkError: ${message}\n    at `);
      expect(stack).to.match(new RegExp(`at ${name} \\(.*stacks\\.test\\.ts:`));
    });
  }

  it('has no cause where nothing but our own check lies behind it', async () => {
    expect(await rejection(missing.count(), 'PATH_NOT_FOUND')).to.not.have.property('cause');
  });
});
