import { Socket } from 'node:net';
import { expect } from 'chai';
import { perTask } from 'typespark';
import { inTasks, rebuilt, shipped } from '../../../support/rebuilt.js';
import { rejection } from '../../../support/rejection.js';

describe('perTask', () => {
  it('makes its value once in this process, and not before it is read', () => {
    let made = 0;
    const nothing = perTask(() => void made++);
    expect(made).to.equal(0);
    expect([nothing.value, nothing.value, made]).to.deep.equal([undefined, undefined, 1]);
  });

  it('gives each task a new value that it may change, whatever this process did to its own', () => {
    const start = 10;
    const state = perTask(() => ({ next: start, seen: new Set<string>() }));
    const count = (key: string) => [state.value.next++, state.value.seen.add(key).size];
    count('here');
    for (const task of [rebuilt(count), rebuilt(count)]) {
      expect(['a', 'b', 'a'].flatMap(task)).to.deep.equal([10, 1, 11, 2, 12, 2]);
    }
    expect(shipped(count)).not.to.include('here');
  });

  it('is not made in a task that never reads it', () => {
    const broken = perTask((): number => {
      throw new Error('made');
    });
    const task = rebuilt((n: number) => (n > 0 ? n : broken.value));
    expect(task(1)).to.equal(1);
    expect(() => task(0)).to.throw('made');
  });

  it('may be held in objects, handed on, and made from another, or from itself', () => {
    const base = perTask(() => [1]);
    const tools = [{ more: perTask(() => [...base.value, 2]) }];
    const chain = perTask(() => ({ again: () => chain.value }));
    const read = <T>({ value }: { value: T }) => value;
    const task = rebuilt(() => [
      tools.map(({ more }) => read(more)),
      chain.value.again() === chain.value,
    ]);
    expect(task()).to.deep.equal([[[1, 2]], true]);
  });

  it('is made the same whether or not the row that first reads it has a missing value', () => {
    const label = (text: string | null = 'default') => text;
    const made = perTask(() => label(JSON.parse('null')));
    expect(rebuilt((row: { a: null }) => [row.a, made.value])({ a: null })[1]).to.equal(null);
  });

  it('works beside the totals of forEach', () => {
    const seen = perTask(() => new Set<number>());
    let firsts = 0;
    inTasks([[1, 1, 2], [1]], n => {
      if (!seen.value.has(n)) firsts++;
      seen.value.add(n);
    });
    expect(firsts).to.equal(3);
  });

  it('holds `make` to the rules of a lambda', async () => {
    let made = 0;
    const counted = perTask(() => ++made);
    await rejection(() => rebuilt(() => counted.value), 'UNMERGEABLE_WRITE');
    const secret = perTask(() => process.env.TOKEN);
    await rejection(() => rebuilt(() => secret.value), 'NOT_SHIPPABLE');
    await rejection(() => perTask(new Map() as never), 'INVALID_ARGUMENT');
  });

  it('is named by the errors that it solves', async () => {
    const [cache, client] = [new Map<string, number>(), { socket: new Socket() }];
    const remember = (key: string) => cache.set(key, 1).size;
    const errors = [
      await rejection(() => rebuilt((key: string) => remember(key)), 'UNMERGEABLE_WRITE'),
      await rejection(() => rebuilt(() => client.socket.write('a')), 'NOT_SHIPPABLE'),
    ];
    for (const { message } of errors) expect(message).to.include('perTask(');
  });
});
