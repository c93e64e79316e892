import type { Application } from './application.js';
import { pacer } from './pacer.js';

const HEADING = /^\s*(stdout|stderr|YARN Diagnostics|Kubernetes Diagnostics):\s*$/;
const GAP = '[Livy dropped some lines before they could be read.]';

/** Gives each line of a log once, until its application has ended or `follow` is off. */
export async function* followLog(
  application: Application,
  { follow, signal }: { readonly follow: boolean; readonly signal: AbortSignal | undefined },
): AsyncGenerator<string, void> {
  const pause = pacer(application.client.kind.paces.log, signal);
  const seen = new Map<string, readonly string[]>();
  for (;;) {
    // The state is read first, so that the last read of the log comes after the end.
    const last = !follow || !(await application.refresh(signal)) || application.hasEnded;
    for (const [heading, lines] of sectionsOf((await application.log(signal)) ?? [])) {
      // Livy has no lines for a job that it is launching or has just forgotten.
      if (lines.length === 0) continue;
      const before = seen.get(heading) ?? [];
      const repeated = overlap(before, lines);
      if (repeated === 0 && before.length > 0 && heading.startsWith('std')) yield GAP;
      yield* lines.slice(repeated);
      seen.set(heading, lines);
    }
    if (last) return;
    application.throwIfStuckInUnknownState();
    await pause();
  }
}

/** A log is a few sliding windows, each under a heading, so a line's position keeps changing. */
function sectionsOf(log: readonly string[]): Map<string, string[]> {
  let lines: string[] = [];
  const sections = new Map([['stdout', lines]]);
  for (const line of log) {
    const heading = HEADING.exec(line)?.[1];
    if (heading) sections.set(heading, (lines = []));
    else lines.push(line);
  }
  return sections;
}

/** The length of the longest end of `before` with which `after` starts. */
function overlap(before: readonly string[], after: readonly string[]): number {
  for (let length = Math.min(before.length, after.length); length > 0; length--) {
    const start = before.length - length;
    if (after.slice(0, length).every((line, index) => line === before[start + index]))
      return length;
  }
  return 0;
}
