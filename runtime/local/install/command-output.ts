import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

const TIMEOUT_MS = 60_000;

/** What a short command prints, or nothing if it is missing or fails. */
export async function commandOutput(
  program: string,
  args: readonly string[],
  env: NodeJS.ProcessEnv,
): Promise<{ stdout: string; stderr: string } | undefined> {
  try {
    return await promisify(execFile)(program, args, { env, timeout: TIMEOUT_MS });
  } catch {
    return undefined;
  }
}
