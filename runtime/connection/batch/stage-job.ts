import { randomUUID } from 'node:crypto';
import type { Call } from '../../session/calls.js';
import type { ActionOptions, Driver } from '../../session/driver.js';
import { helperSource } from '../../session/helper-source.js';

export interface StageOptions extends ActionOptions {
  readonly directory?: string | undefined;
  /** The settings whose values the job takes from the session. */
  readonly inherit?: readonly string[];
}

export interface StagedJob {
  /** The URI of the PySpark script. */
  readonly script: string;
  /** Removes its files. A job that gets to run does that itself. */
  readonly unstage: Call;
}

/** Has the session write a script that makes these calls, beside copies of their uploads. */
export async function stageJob(
  driver: Driver,
  calls: readonly Call[],
  { directory, inherit = [], signal }: StageOptions,
): Promise<StagedJob> {
  const helper = helperSource();
  const installation = `${helper.name}.txt`;
  await driver.upload(installation, () => Buffer.from(helper.installation), { signal });
  const files = [...new Set(calls.flatMap(call => call.files ?? []))];
  const args = {
    job_id: randomUUID(),
    installation,
    calls,
    files,
    inherit,
    directory: directory ?? null,
  };
  const { script, folder } = await driver.call({ operation: 'batch.stage', args }, { signal });
  return { script, unstage: { operation: 'batch.unstage', args: { folder } } };
}
