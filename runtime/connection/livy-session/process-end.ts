import { constants } from 'node:os';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { withSignals } from '../../support/abort.js';
import { bestEffort } from '../../support/best-effort.js';

/** The callbacks of something that must not be left running on a cluster when the program ends. */
export interface ExitListener {
  /** Ctrl-C was pressed, and the program has a handler of its own, so it may go on. */
  readonly onInterrupt?: () => void;
  /** The program has nothing left to do. */
  readonly onIdle?: () => void;
  /** A signal is about to end the program, once this settles. */
  readonly onExit: () => Promise<unknown>;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const participants = new Set<ExitListener>();
let exiting = false;

/** Listens to the process until the returned function is called. */
export function watchProcess(participant: ExitListener): () => void {
  participants.add(participant);
  updateListeners();
  return () => {
    participants.delete(participant);
    updateListeners();
  };
}

/** Runs work under a signal that also aborts on Ctrl-C. The program does not exit before it ends. */
export function interruptible<T>(
  signals: readonly (AbortSignal | undefined)[],
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const interrupt = new AbortController();
  const onInterrupt = (): void =>
    interrupt.abort(new TypesparkError('ABORTED', 'The call was interrupted.'));
  if (exiting) onInterrupt();
  const running = withSignals([...signals, interrupt.signal], work);
  const onExit = (): Promise<unknown> => {
    onInterrupt();
    return Promise.allSettled([running]);
  };
  return unlessExiting(running.finally(watchProcess({ onInterrupt, onExit })));
}

/** Never settles once a signal has come: a rejection could end the program before we tidy up. */
export function unlessExiting<T>(work: Promise<T>): Promise<T> {
  return work.finally(() => (exiting ? new Promise(() => undefined) : undefined));
}

function updateListeners(): void {
  const wanted = participants.size > 0 || exiting;
  for (const signal of SIGNALS) {
    if (!wanted) process.off(signal, onSignal);
    else if (!process.listeners(signal).includes(onSignal))
      process.prependListener(signal, onSignal);
  }
  process.off('beforeExit', onBeforeExit);
  if (wanted) process.on('beforeExit', onBeforeExit);
}

function onBeforeExit(): void {
  for (const participant of participants) participant.onIdle?.();
}

function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) {
    // Some handlers end the program only if they are alone, so we step aside while they run.
    process.off(signal, onSignal);
    setImmediate(updateListeners);
    if (signal === 'SIGINT') for (const participant of participants) participant.onInterrupt?.();
    return;
  }
  const exit = (): never => process.exit(128 + constants.signals[signal]);
  if (exiting) exit();
  exiting = true;
  const tidying = [...participants].map(participant => participant.onExit());
  void bestEffort(() => Promise.allSettled(tidying)).then(exit);
}
