import type { ErrorSite, TextRange } from './typespark-error.js';

/** A function, or a range of its source, as the user wrote it if that is known, else as compiled. */
export function quote(site: ErrorSite, range?: TextRange): string {
  return site.original?.(range) ?? site.source.slice(range?.start, range?.end);
}

/** The user's own function: one that we wrote around it, or cut from it, is shown as that one. */
export function userSite(site: ErrorSite): ErrorSite {
  return site.origin ? userSite(site.origin) : site;
}
