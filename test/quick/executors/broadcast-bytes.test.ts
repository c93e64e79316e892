import { expect } from 'chai';
import { broadcastBytes, lazyValue } from '../../../runtime/executors/worker/broadcast-bytes.js';
import { rejection } from '../../support/rejection.js';

const copy = <T>(value: T) => lazyValue(broadcastBytes(value))() as T;

describe('the bytes of a broadcast', () => {
  it('give back every kind of data', () => {
    const value = {
      scalars: [NaN, -0, 2n ** 70n, '\ud800', undefined, null],
      nested: new Map([[{ key: 1 }, new Set([new Date(5)])]]),
      binary: [new Float64Array([1.5]), Buffer.from('a')],
    };
    expect(copy(value)).to.deep.equal(value);
    expect(copy('text')).to.equal('text');
  });

  it('keep cycles, and global patterns usable', () => {
    const value = { self: [] as unknown[], pattern: /a/g };
    value.self.push(value);
    const copied = copy(value);
    expect(copied.self[0]).to.equal(copied);
    expect('aba'.replace(copied.pattern, '')).to.equal('b');
  });

  it('are decoded once, into a value that is read-only at every depth', () => {
    const read = lazyValue(broadcastBytes(new Map([['a', { list: [1], day: new Date(0) }]])));
    expect(read()).to.equal(read());
    const map = read() as Map<string, { list: number[]; day: Date }>;
    expect(() => map.clear()).to.throw(TypeError);
    expect(() => map.get('a')!.list.push(2)).to.throw(TypeError);
    expect(() => map.get('a')!.day.setTime(1)).to.throw(TypeError);
  });

  it('refuse what would lose its behaviour, and say where it is', async () => {
    class Rate {}
    const cases: [unknown, string][] = [
      [
        { rates: new Map([['EUR', new Rate()]]) },
        '`value.rates.get("EUR")` is an instance of Rate',
      ],
      [[1, () => 1], '`value[1]` is a function'],
      [Promise.resolve(), '`value` is an instance of Promise'],
    ];
    for (const [value, text] of cases) {
      expect((await rejection(() => broadcastBytes(value), 'NOT_SHIPPABLE')).message).to.include(
        text,
      );
    }
  });
});
