import type { SparkStruct } from '../../../codegen/types/spark-schema.js';
import type { ActionOptions, Driver } from '../../session/driver.js';
import { warn } from '../../support/warn.js';
import type { FileFormat } from './file-format.js';

/** Some files, as the driver's `files` operations take them. */
export interface Files {
  readonly format: FileFormat;
  readonly path: string;
  readonly options: Readonly<Record<string, string>>;
}

export interface Description {
  readonly schema: SparkStruct;
  /** What reading every row showed that the head of a file may not. Only the driver looks inside. */
  readonly findings: object;
}

/** Infers the columns of some files, and warns of those left as text for a reason that may surprise. */
export async function describeFiles(
  driver: Driver,
  files: Files,
  options: ActionOptions,
): Promise<Description> {
  const { warnings, ...description } = await driver.call<Description & { warnings: string[] }>(
    { operation: 'files.describe', args: files },
    options,
  );
  for (const warning of warnings) warn(warning);
  return description;
}
