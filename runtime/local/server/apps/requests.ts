import { LivyError } from './livy-error.js';

/** Converts a field's value, or gives nothing if it has the wrong type. */
type Reader<T> = (value: unknown) => T | undefined;
type Fields = Record<string, Reader<unknown>>;
type Parsed<F extends Fields> = { readonly [Name in keyof F]?: ReturnType<F[Name]> };

// Livy takes a number or a boolean for text, but not text for a number.
const text: Reader<string> = value =>
  ['string', 'number', 'boolean'].includes(typeof value) ? String(value) : undefined;

const integer: Reader<number> = value => (Number.isInteger(value) ? Number(value) : undefined);

const texts: Reader<string[]> = value => {
  const items = Array.isArray(value) ? value.map(text) : undefined;
  return items?.every(item => item !== undefined) ? items : undefined;
};

const settings: Reader<Record<string, string>> = value =>
  isObject(value) && texts(Object.values(value))
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, String(item)]))
    : undefined;

const APP_FIELDS = {
  name: text,
  conf: settings,
  proxyUser: text,
  queue: text,
  jars: texts,
  pyFiles: texts,
  files: texts,
  archives: texts,
  driverMemory: text,
  driverCores: integer,
  executorMemory: text,
  executorCores: integer,
  numExecutors: integer,
};
const SESSION_FIELDS = {
  ...APP_FIELDS,
  kind: text,
  heartbeatTimeoutInSecond: integer,
  idleTimeout: text,
  ttl: text,
};
const BATCH_FIELDS = { ...APP_FIELDS, file: text, className: text, args: texts };
const STATEMENT_FIELDS = { code: text, kind: text };

export type AppRequest = Parsed<typeof APP_FIELDS>;
export type SessionRequest = Parsed<typeof SESSION_FIELDS>;
export type BatchRequest = Parsed<typeof BATCH_FIELDS>;
export type StatementRequest = Parsed<typeof STATEMENT_FIELDS>;

export const parseSessionRequest = parser(
  'server.interactive.CreateInteractiveRequest',
  SESSION_FIELDS,
);
export const parseBatchRequest = parser('server.batch.CreateBatchRequest', BATCH_FIELDS);
export const parseStatementRequest = parser('ExecuteRequest', STATEMENT_FIELDS);

function parser<F extends Fields>(javaClass: string, fields: F): (body: unknown) => Parsed<F> {
  const type = `org.apache.livy.${javaClass}`;
  const readers = new Map(Object.entries(fields));
  const known = [...readers.keys()].map(name => `"${name}"`);

  function readField(name: string, value: unknown): unknown {
    const read = readers.get(name);
    if (!read) {
      throw new LivyError(
        400,
        `Unrecognized field "${name}" (class ${type}), not marked as ignorable ` +
          `(${known.length} known properties: ${known.join(', ')}])`,
      );
    }
    const result = read(value);
    if (result !== undefined || value === null) return result;
    throw new LivyError(400, `Cannot deserialize the value of ${type}["${name}"]`);
  }

  return body => {
    if (!isObject(body)) throw new LivyError(400, `Cannot deserialize value of type \`${type}\``);
    const entries = Object.entries(body).map(([name, value]) => [name, readField(name, value)]);
    return Object.fromEntries(entries) as Parsed<F>;
  };
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
