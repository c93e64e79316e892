import type { ErrorSite, TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { rebuild, type ClosureCode } from '../../../codegen/node-steps/module/rebuild.js';
import { namings } from '../../../codegen/types/naming.js';
import { fromSparkSchema } from '../../../codegen/types/spark-schema.js';
import { readBatches } from '../../rows/arrow/read-batches.js';
import { writeBatch } from '../../rows/arrow/write-batch.js';
import { batchHandler } from './batch-handlers.js';
import { lazyValue } from './broadcast-bytes.js';
import { Channel } from './channel.js';
import { EventLoop, unlessAbandoned } from './event-loop.js';
import { failureMessage, functionFailure } from './function-failure.js';
import { rowCallers } from './row-caller.js';
import type { RowFunction, Task } from './task.js';

/** Deep enough to get from inside a package back to the user's own code. */
const STACK_FRAMES = 100;

/** A worker that has grown past this gives its memory back rather than wait for another task. */
const MOST_IDLE_BYTES = 256 * 2 ** 20;

/** The whole life of a worker, whose arguments are the descriptors of its two pipes. */
export async function serve(code: ClosureCode, bundleUrl: string): Promise<void> {
  Error.stackTraceLimit = STACK_FRAMES;
  const channel = new Channel(Number(process.argv[2]), Number(process.argv[3]));
  const loop = new EventLoop();

  for (let ready = true; ready;) {
    const report = await runTask(channel, loop, code, bundleUrl);
    if (!report) return;
    ready = loop.isIdle && process.memoryUsage.rss() <= MOST_IDLE_BYTES;
    channel.send(ready ? 'endAndReady' : 'end', report);
  }
}

/** Gives the task's report, or nothing once it has sent its failure. */
async function runTask(
  channel: Channel,
  loop: EventLoop,
  code: ClosureCode,
  bundleUrl: string,
): Promise<Uint8Array | undefined> {
  const task = JSON.parse(String(channel.receive())) as Task;
  const explain = (thrown: unknown, site?: ErrorSite): TypesparkError =>
    functionFailure(thrown, site, task, bundleUrl);

  try {
    const values = new Map(task.broadcasts.map(id => [id, lazyValue(channel.receive())]));
    const functions = rebuild(code, task.data, id => values.get(id)?.()) as RowFunction[];
    const callers = rowCallers(functions, task.calls, explain);
    const handler = batchHandler(task, callers, functions[callers.length]);

    // Batches arrive without a schema, so each is appended to this stream of one empty batch.
    const schema = writeBatch(fromSparkSchema(task.layout, namings.preserve), []);
    await unlessAbandoned(async () => {
      for (const message of channel.remaining()) {
        const batch = readBatches([schema, message], task.fields, { onExecutor: true }).at(-1);
        if (batch) channel.send('data', await handler.reply(batch));
      }
      if (task.purpose.kind === 'visit') await loop.settle();
    });
    return handler.report();
  } catch (thrown) {
    channel.send('failure', failureMessage(explain(thrown, task.calls[0]?.site)));
    return undefined;
  }
}
