import { randomUUID } from 'node:crypto';
import type { Call } from '../../session/calls.js';
import type { ActionOptions, Driver } from '../../session/driver.js';
import { Lease } from '../../session/lease.js';
import type { Page } from '../../session/payloads.js';
import { withSignals } from '../../support/abort.js';

/**
 * The pages of the result that `start` computes, in base64, always fetching one ahead. However the
 * loop over them ends, the driver's side is freed.
 */
export async function* pages(
  driver: Driver,
  start: (cursor: string) => Call<'results.collect' | 'results.pull'>,
  options: ActionOptions,
): AsyncGenerator<string> {
  const cursor = randomUUID();
  const stop = new AbortController();
  const request = (
    call: Call<'results.collect' | 'results.pull' | 'results.next_page'>,
  ): Promise<Page> => {
    const page = withSignals([options.signal, stop.signal], signal =>
      driver.call(call, { signal }),
    );
    // It may fail while the page before it is being read, or after the loop is left.
    page.catch(() => undefined);
    return page;
  };

  // Holding `start` also keeps the pushed rows that its job reads from being freed.
  const holder = { start, next: request(start(cursor)) };
  const lease = new Lease(driver, holder);
  lease.add({ operation: 'results.close', args: { cursor } });
  try {
    for (let done = false; !done;) {
      const page = await holder.next;
      done = page.done;
      if (done) lease.cancel();
      else holder.next = request({ operation: 'results.next_page', args: { cursor } });
      yield page.data;
    }
  } finally {
    stop.abort();
    lease.release();
  }
}
