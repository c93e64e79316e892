import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type { ActionOptions, Driver } from '../../session/driver.js';
import { resolvePath } from '../../session/resolve-path.js';
import type { Bundle } from './bundle.js';
import type { DistributionOptions } from './distribution-options.js';

/** Uploads a bundle, or else gives the URI at which the user was to put it. */
export async function distributeBundle(
  driver: Driver,
  bundle: Bundle,
  { autoDistribute = true, bundlePath, saveBundlesTo }: DistributionOptions,
  options: ActionOptions,
): Promise<string | undefined> {
  if (saveBundlesTo !== undefined) await save(bundle, saveBundlesTo);
  if (autoDistribute) {
    await driver.upload(bundle.name, () => bundle.content, options);
    return undefined;
  }
  if (bundlePath === undefined) {
    throw new TypesparkError(
      'BUNDLE_NOT_FOUND',
      `This query runs JavaScript on the executors, and \`autoDistribute\` is off. Produce ` +
        `${bundle.name} with the option \`saveBundlesTo\`, copy it to a folder that the cluster ` +
        'can read, and name that folder in the option `bundlePath`.',
    );
  }
  return `${resolvePath(driver, bundlePath).replace(/\/$/, '')}/${bundle.name}`;
}

async function save({ name, content }: Bundle, folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
    await writeFile(join(folder, name), content, { flag: 'wx' });
  } catch (cause) {
    const { code, syscall, message } = cause as NodeJS.ErrnoException;
    // A file of this name has this content, and a job may be reading it.
    if (code === 'EEXIST' && syscall === 'open') return;
    throw new TypesparkError(
      'INVALID_ARGUMENT',
      `\`saveBundlesTo\` must name a folder that this program can write in: ${message}.`,
      { cause },
    );
  }
}
