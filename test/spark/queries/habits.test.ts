import { expect } from 'chai';
import { dates, expr, type Query } from 'typespark';
import { rejection } from '../../support/rejection.js';
import { fixtures } from './fixtures.js';

/** What a program that is not type-checked may call. */
type Loose = Record<string, (...args: unknown[]) => unknown>;

describe('habits from PySpark', () => {
  it('each get an error that names our way', async () => {
    const { orders } = await fixtures();
    const all = (f: (g: Loose) => unknown) => orders.aggregate(f as never);
    const call = expr as unknown as Loose[string];
    const mistakes: [Query<unknown>, Parameters<typeof rejection>[1], string][] = [
      [all(g => g.sum('amount')), 'INVALID_ARGUMENT', '`sum` needs a function'],
      [all(g => g.avg(() => 1)), 'INVALID_QUERY', 'average'],
      [all(g => g.percentile(() => 1, 95)), 'INVALID_ARGUMENT', '0.95'],
      [
        orders.withWindow(
          s => s.orderBy(o => o.id),
          (_, w) => (w as unknown as Loose).lag(() => 1, 1, -1),
        ),
        'INVALID_ARGUMENT',
        '`??`',
      ],
      [orders.select(() => call('abs(amount)')), 'INVALID_QUERY', 'is a tag'],
      [
        orders.select(o => dates.format(o.category as never, 'yyyy')),
        'FUNCTION_FAILED',
        'dates.parse',
      ],
    ];
    for (const [query, code, advice] of mistakes) {
      expect((await rejection(query.toArray(), code)).message).to.include(advice);
    }
  });
});
