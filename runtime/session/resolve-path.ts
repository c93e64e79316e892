import { isAbsolute, posix, resolve, sep } from 'node:path';
import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import type { Driver } from './driver.js';

const SCHEME = /^[a-z][a-z\d+.-]+:\//i;

/** A path as the cluster's Hadoop takes it: plain text, in which `%` and `#` mean themselves. */
export function resolvePath(
  { workingDirectory }: Pick<Driver, 'workingDirectory'>,
  path: string,
): string {
  if (typeof path !== 'string' || path === '' || path.includes('\0') || !path.isWellFormed()) {
    throw new TypesparkError(
      'INVALID_ARGUMENT',
      `${typeof path === 'string' ? JSON.stringify(path) : `A value of type ${typeof path}`} is ` +
        "not a path. Give a string such as 'data/orders' or 'hdfs:///data/orders'.",
    );
  }
  if (SCHEME.test(path) || isAbsolute(path)) return path;
  // Hadoop would take the text before a colon in the first name for a scheme.
  if (workingDirectory === undefined) return /^[^/]*:/.test(path) ? `./${path}` : path;
  // The cluster's default file system may be HDFS, but the working directory is on this machine.
  return `file:${posix.join('/', ...resolve(workingDirectory, path).split(sep))}`;
}

/** A file, a folder or a glob, or a list of those. */
export type Paths = string | readonly string[];

export function resolvePaths(driver: Pick<Driver, 'workingDirectory'>, paths: Paths): Paths {
  if (!Array.isArray(paths)) return resolvePath(driver, paths as string);
  if (paths.length === 0)
    throw new TypesparkError('INVALID_ARGUMENT', 'The list of paths is empty.');
  return Array.from(paths, (path: string) => resolvePath(driver, path));
}

/** The parts of the name by which Spark knows the Delta table in a folder. */
export function deltaTableName(driver: Pick<Driver, 'workingDirectory'>, path: string): string[] {
  const resolved = resolvePath(driver, path);
  return ['delta', resolved.includes('/') ? resolved : `./${resolved}`];
}
