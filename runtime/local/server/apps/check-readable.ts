import { existsSync } from 'node:fs';
import { unescape } from 'node:querystring';
import { rejected } from './livy-error.js';

/**
 * Refuses a file named in a request, in the words that Livy has for one outside its list of allowed
 * folders. Here that list is everything that exists, since the caller can run any code anyway.
 */
export function checkReadable(uri: string): void {
  const [, scheme = 'file', location = ''] = /^(?:([a-z][\w+.-]*):)?([^#]*)/i.exec(uri) ?? [];
  if (scheme !== 'file') return;
  const path = unescape(location.replace(/^\/\/[^/]*/, ''));
  if (!path.startsWith('/')) throw rejected(`requirement failed: Path '${path}' is not absolute.`);
  if (!existsSync(path)) {
    throw rejected(`requirement failed: Local path ${path} cannot be added to user sessions.`);
  }
}
