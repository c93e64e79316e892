import { randomUUID } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type { ActionOptions, Driver } from '../../session/driver.js';
import { someText } from '../../support/arguments.js';
import type { JdbcConnection, SparkOptions } from './source-options.js';

/**
 * Options that may hold a password. Livy shows every statement to whoever can see the session, so
 * they travel as an upload, and a call has only its name.
 */
export class PrivateOptions {
  readonly #name = `typespark-options-${randomUUID()}.gz`;
  readonly #content: Uint8Array;

  constructor(options: SparkOptions = {}) {
    const texts = Object.entries(options).map(([name, value]) => {
      if (['string', 'number', 'boolean'].includes(typeof value)) return [name, String(value)];
      throw new TypesparkError(
        'INVALID_ARGUMENT',
        `The option \`${name}\` must be a string, a number or a boolean.`,
      );
    });
    this.#content = gzipSync(JSON.stringify(Object.fromEntries(texts)));
  }

  /** Gives the name of the upload. */
  async upload(driver: Driver, action: ActionOptions): Promise<string> {
    await driver.upload(this.#name, () => this.#content, action);
    return this.#name;
  }
}

export const JDBC_CONNECTION = ['url', 'user', 'password', 'options'];

export function jdbcOptions({ url, user, password, options }: JdbcConnection): PrivateOptions {
  if (!someText('`url`', url).startsWith('jdbc:')) {
    throw new TypesparkError(
      'INVALID_ARGUMENT',
      "`url` must be a JDBC URL, such as 'jdbc:postgresql://host/database'.",
    );
  }
  return new PrivateOptions({
    ...options,
    url,
    ...(user !== undefined && { user }),
    ...(password !== undefined && { password }),
  });
}

/** Spark's name for a format. JDBC has methods of its own, which keep its answers exact. */
export function formatName(name: string, instead: string): string {
  if (someText("A format's name", name).toLowerCase() !== 'jdbc') return name;
  throw new TypesparkError('INVALID_ARGUMENT', `Use \`${instead}\` for a database.`);
}
