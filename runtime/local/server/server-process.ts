// The server's own process. It lives for as long as its channel to the parent is open.
import type { ServerSettings, StartReport } from './apps/server-settings.js';
import { LivyServer } from './livy-server.js';

process.once('message', (settings: ServerSettings) => void serve(settings));

async function serve(settings: ServerSettings): Promise<void> {
  const dismissed = new Promise(resolve => {
    for (const event of ['disconnect', 'SIGTERM', 'SIGINT', 'SIGHUP']) process.on(event, resolve);
    // The parent may have gone while this module was loading.
    if (!process.connected) resolve(undefined);
  });
  let server: LivyServer | undefined;
  try {
    server = new LivyServer(settings);
    report({ kind: 'listening', url: await server.listen() });
  } catch (error) {
    report({ kind: 'failed', reason: explain(error as NodeJS.ErrnoException, settings) });
  }
  await dismissed;
  await server?.close();
  process.exit();
}

function report(outcome: StartReport): void {
  // Without a callback, sending to a parent that has just died would be an uncaught error.
  process.send?.(outcome, () => undefined);
}

function explain(error: NodeJS.ErrnoException, { port }: ServerSettings): string {
  return error.code === 'EADDRINUSE' ? `port ${port} is in use. Choose another.` : error.message;
}
