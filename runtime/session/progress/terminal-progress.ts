import { drawStatusLine, type Terminal } from '../../support/status-line.js';
import type { Listener, SparkEvent } from './spark-event.js';

/** Shorter waits show nothing, so that quick queries do not flicker. */
const QUIET_FOR = 700;
const REDRAW_EVERY = 100;
const BAR_WIDTH = 24;

/** Shows the wait in progress on one line, and takes it away when the wait is over. */
export function terminalProgress(terminal: Terminal): Listener {
  let drawnAt: number | undefined;
  return event => {
    const line = describe(event);
    if (line === undefined) {
      if (drawnAt !== undefined) drawStatusLine(terminal, '');
      drawnAt = undefined;
    } else if (event.milliseconds >= (drawnAt === undefined ? QUIET_FOR : drawnAt + REDRAW_EVERY)) {
      drawStatusLine(terminal, line);
      drawnAt = event.milliseconds;
    }
  };
}

function describe(event: SparkEvent): string | undefined {
  const seconds = `${Math.floor(event.milliseconds / 1000)}s`;
  if (event.kind === 'session' && event.state === 'starting') return `Starting Spark  ${seconds}`;
  if (event.kind !== 'progress') return undefined;
  const fraction = Math.min(Math.max(event.fraction, 0), 1);
  const bar = '='.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH);
  return `Running [${bar}] ${String(Math.floor(fraction * 100)).padStart(3)}%  ${seconds}`;
}
