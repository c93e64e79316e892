import type { SparkStruct } from '../../../codegen/types/spark-schema.js';
import type { ActionOptions, Driver } from '../../session/driver.js';
import type { Files, FileSchema } from '../../session/payloads.js';
import { warn } from '../../support/warn.js';

/** Infers the columns of some files, and warns of those left as text for a reason that may surprise. */
export async function describeFiles(
  driver: Driver,
  files: Files,
  options: ActionOptions,
): Promise<FileSchema & { readonly schema: SparkStruct }> {
  const { warnings, ...description } = await driver.call(
    { operation: 'files.describe', args: files },
    options,
  );
  for (const warning of warnings) warn(warning);
  return description;
}
