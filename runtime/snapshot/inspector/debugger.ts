import type { Debugger, InspectorNotification } from 'node:inspector';

import { getOrInsert } from '../../../codegen/support/memoize.js';
import { inspecting, inspectorSession, OBJECT_GROUP, post, valueOf } from './inspector.js';
import { resume } from './resume.js';

export interface Script {
  readonly url: string;
  readonly sourceMapUrl: string | undefined;
}

const scripts = new Map<string, Script>();
let enabled = false;
let onPause: ((frames: Debugger.CallFrame[]) => void) | undefined;

function noteScript({ params }: InspectorNotification<Debugger.ScriptParsedEventDataType>): void {
  const { scriptId, url, sourceMapURL } = params;
  if (url !== '') scripts.set(scriptId, { url, sourceMapUrl: sourceMapURL });
}

function notePause({ params }: InspectorNotification<Debugger.PausedEventDataType>): void {
  const handle = onPause;
  onPause = undefined;
  if (!handle) return;
  handle(params.callFrames);
  resume();
}

/**
 * Turning the debugger on lists every script, which is slow, and leaving it on slows the program.
 * So it stays on until the running code yields, which lets one chain of lambdas share the cost.
 */
function enableDebugger(): void {
  if (enabled) return;
  enabled = true;
  const session = inspectorSession();
  session.on('Debugger.scriptParsed', noteScript).on('Debugger.paused', notePause);
  post('Debugger.enable');
  queueMicrotask(() => {
    post('Debugger.disable');
    session.off('Debugger.scriptParsed', noteScript).off('Debugger.paused', notePause);
    enabled = false;
  });
}

/** Where a script came from. Code from `eval` has no URL. */
export function scriptOf(scriptId: string): Script {
  if (!scripts.has(scriptId)) enableDebugger();
  return getOrInsert(scripts, scriptId, () => ({ url: '', sourceMapUrl: undefined }));
}

/** Every script with a URL that has been seen, by its id. */
export function loadedScripts(): ReadonlyMap<string, Script> {
  enableDebugger();
  return new Map(scripts);
}

export function sourceOfScript(scriptId: string): string {
  enableDebugger();
  return post<Debugger.GetScriptSourceReturnType>('Debugger.getScriptSource', { scriptId })
    .scriptSource;
}

/** Lends `inspect` the call stack, innermost first. It has none when the program cannot pause. */
export function withCallFrames<T>(inspect: (frames: readonly Debugger.CallFrame[]) => T): T {
  enableDebugger();
  let outcome = (): T => inspect([]);
  onPause = frames => {
    try {
      const result = inspecting(() => inspect(frames));
      outcome = () => result;
    } catch (error) {
      outcome = () => {
        throw error;
      };
    }
  };
  post('Debugger.pause');
  onPause = undefined;
  return outcome();
}

/** Evaluates an expression as if it stood where a frame is paused. */
export function evaluateIn(
  { callFrameId }: Debugger.CallFrame,
  expression: string,
): { readonly value: unknown; readonly threw: boolean } {
  const { result, exceptionDetails } = post<Debugger.EvaluateOnCallFrameReturnType>(
    'Debugger.evaluateOnCallFrame',
    { callFrameId, expression, objectGroup: OBJECT_GROUP, silent: true },
  );
  return { value: valueOf(result), threw: exceptionDetails !== undefined };
}
