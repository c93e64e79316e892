import type { Runtime, Session } from 'node:inspector';
import { runInThisContext } from 'node:vm';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';

/** An in-process inspector session. It opens no port, and answers before `post` returns. */
interface Connection {
  readonly session: Session;
  /** An object to which the inspector has a handle, so that values can be passed to and from it. */
  readonly exchange: { value?: unknown };
  readonly exchangeId: string | undefined;
}

/** Every handle is made in this group, so that one call frees them all. */
export const OBJECT_GROUP = 'typespark';

let connection: Connection | undefined;

function connected(): Connection {
  if (connection) return connection;
  if (!process.features.inspector) {
    throw new TypesparkError(
      'CAPTURE_FAILED',
      'This build of Node has no inspector, which is how the variables of a lambda are read. ' +
        'Use an official build of Node.',
    );
  }
  const session = new (process.getBuiltinModule('node:inspector').Session)();
  session.connect();
  const exchange = {};
  const { result } = withGlobal(exchange, expression =>
    postTo<Runtime.EvaluateReturnType>(session, 'Runtime.evaluate', { expression }),
  );
  connection = { session, exchange, exchangeId: result.objectId };
  return connection;
}

export function inspectorSession(): Session {
  return connected().session;
}

// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the method decides it
function postTo<Result>(session: Session, method: string, params?: object): Result {
  const answer: { error?: Error | null; result?: unknown } = {};
  session.post(method, params, (error, result) => Object.assign(answer, { error, result }));
  if (answer.error) throw answer.error;
  return answer.result as Result;
}

// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the method decides it
export function post<Result>(method: string, params?: object): Result {
  return postTo(inspectorSession(), method, params);
}

/** Lends `use` an expression that means this value anywhere in the process. */
export function withGlobal<T>(value: unknown, use: (expression: string) => T): T {
  const key = 'typespark.inspected';
  // The inspector evaluates in the main context, also when a test runner has us in a sandbox.
  const main = runInThisContext('globalThis') as object;
  Reflect.set(main, key, value);
  try {
    return use(`globalThis['${key}']`);
  } finally {
    Reflect.deleteProperty(main, key);
  }
}

/** Runs `inspect`, then frees the handles that it made, which would keep their objects alive. */
export function inspecting<T>(inspect: () => T): T {
  try {
    return inspect();
  } finally {
    post('Runtime.releaseObjectGroup', { objectGroup: OBJECT_GROUP });
  }
}

/** The inspector's handle on an object. */
export function handleOf(value: object): string | undefined {
  const { exchange, exchangeId } = connected();
  exchange.value = value;
  const { result } = post<Runtime.CallFunctionOnReturnType>('Runtime.callFunctionOn', {
    objectId: exchangeId,
    functionDeclaration: 'function () { return this.value; }',
    objectGroup: OBJECT_GROUP,
  });
  exchange.value = undefined;
  return result.objectId;
}

/** The value that the inspector describes. */
export function valueOf(remote: Runtime.RemoteObject): unknown {
  const { objectId, unserializableValue } = remote;
  if (objectId === undefined && unserializableValue === undefined) return remote.value;
  const { exchange, exchangeId } = connected();
  post('Runtime.callFunctionOn', {
    objectId: exchangeId,
    functionDeclaration: 'function (value) { this.value = value; }',
    arguments: [{ objectId, unserializableValue }],
  });
  const { value } = exchange;
  exchange.value = undefined;
  return value;
}
