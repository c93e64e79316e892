import { once } from 'node:events';
import { expect } from 'chai';
import { createListener } from '../../../runtime/session/progress/create-listener.js';
import type { SparkEvent } from '../../../runtime/session/progress/spark-event.js';
import { terminalProgress } from '../../../runtime/session/progress/terminal-progress.js';

const statement = { operation: 'results.collect', sql: 'select 1' };
const running = (milliseconds: number, fraction: number): SparkEvent => ({
  kind: 'progress',
  ...statement,
  milliseconds,
  fraction,
});
const ended: SparkEvent = { kind: 'statement', ...statement, milliseconds: 0, error: undefined };

function screens(events: SparkEvent[], columns = 80): string[] {
  const written: string[] = [];
  const draw = terminalProgress({ columns, write: text => written.push(text) });
  events.forEach(draw);
  return written.map(text => text.replace('\r\x1b[K', ''));
}

describe('progress', () => {
  it('shows nothing for a quick statement', () => {
    expect(screens([running(5, 0), running(300, 0.5), ended])).to.eql([]);
  });

  it('shows a start and a job on one line, and clears it after each', () => {
    const session = (state: 'starting' | 'ready'): SparkEvent => ({
      kind: 'session',
      state,
      milliseconds: 3000,
    });
    expect(
      screens([
        session('starting'),
        session('ready'),
        running(1000, 0.5),
        running(1010, 0.6),
        ended,
      ]),
    ).to.eql(['Starting Spark  3s', '', 'Running [============            ]  50%  1s', '']);
  });

  it('never wraps', () => {
    expect(screens([running(1000, 1)], 12)).to.eql(['Running [==']);
  });

  it('turns a hook that fails into a warning', async () => {
    const listener = createListener({
      progress: false,
      onEvent: () => Promise.reject(new Error('oops')),
    });
    listener(ended);
    const [warning] = await once(process, 'warning');
    expect(warning).to.include({
      name: 'TypesparkWarning',
      message: 'The onEvent function failed: Error: oops',
    });
  });
});
