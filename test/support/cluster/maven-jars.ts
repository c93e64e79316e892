import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { cacheFolder } from '../../../runtime/local/install/cache-folder.js';

/** The folder with the jars that `NAME.pom.xml` lists, which Maven fetches on the first call. */
export async function mavenJars(name: 'hdfs' | 'yarn' | 's3' | 'lakehouse'): Promise<string> {
  const pom = fileURLToPath(new URL(`${name}.pom.xml`, import.meta.url));
  const version = createHash('sha256').update(readFileSync(pom)).digest('hex').slice(0, 8);
  const folder = join(cacheFolder(process.env), `test-${name}-${version}`);
  if (existsSync(folder)) return folder;

  mkdirSync(cacheFolder(process.env), { recursive: true });
  const partial = mkdtempSync(`${folder}-`);
  try {
    const args = ['-B', '-q', '-f', pom, 'dependency:copy', `-DoutputDirectory=${partial}`];
    await promisify(execFile)('mvn', args).catch(error => {
      throw new Error(
        `The cluster tests fetch jars with Maven (mvn), which failed.\n${error.stdout}`,
        {
          cause: error,
        },
      );
    });
    if (!existsSync(folder)) renameSync(partial, folder);
    return folder;
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
}
