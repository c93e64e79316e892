import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { setting } from './setting.js';

/** Where this user's downloads are kept between runs. */
export function cacheFolder(env: NodeJS.ProcessEnv): string {
  const usual = join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
  return resolve(
    setting(env, 'TYPESPARK_CACHE') ?? join(setting(env, 'XDG_CACHE_HOME') ?? usual, 'typespark'),
  );
}
