import { expect } from 'chai';
import { Spark } from 'typespark';
import { freshName, listed, livyUrl } from '../support/own-livy.js';
import { rejection } from '../support/rejection.js';

describe('`delta: true` on a cluster that has no Delta Lake', () => {
  it('says what the cluster lacks, and leaves no session', async () => {
    const name = freshName();
    const connecting = Spark.connect(await livyUrl(), name, { delta: true });
    const { message } = await rejection(connecting, 'SESSION_START_FAILED');
    expect(message).to.include('no Delta Lake jars').and.include('spark.jars.packages');
    expect(await listed('sessions', name)).to.eql([]);
  });
});
