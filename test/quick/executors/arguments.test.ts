import { expect } from 'chai';
import { t, udf } from 'typespark';
import { checkDistribution } from '../../../runtime/executors/bundle/distribution-options.js';
import { rejection } from '../../support/rejection.js';

describe('udf', () => {
  it('gives a function that works here as the original does', () => {
    expect(udf((a: number, b: number) => a - b, t.int)(5, 3)).to.equal(2);
  });

  it('says which of its arguments is wrong', async () => {
    const first = await rejection(() => udf(t.int as never, t.int), 'INVALID_ARGUMENT');
    const second = await rejection(() => udf(() => 1, 'int' as never), 'INVALID_ARGUMENT');
    expect(first.message).to.include('first argument');
    expect(second.message).to.include('second argument');
  });
});

describe('the distribution options', () => {
  it('do not take the text "false" for true', async () => {
    const options = { autoDistribute: 'false' as never };
    const { message } = await rejection(() => checkDistribution(options), 'INVALID_ARGUMENT');
    expect(message).to.include('`autoDistribute` takes a boolean');
  });
});
