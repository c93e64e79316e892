import type { Toolchain } from '../../install/toolchain.js';

/** What the server's process is told when it starts. */
export interface ServerSettings {
  readonly master: string;
  readonly port: number;
  readonly toolchain: Toolchain;
  /**
   * For testing a client: whether to give half-updated replies, and to leave Python's threads
   * unpinned from the JVM's, as Apache Livy does.
   */
  readonly races: boolean;
}

/** The one message that the server's process sends back. */
export type StartReport =
  | { readonly kind: 'listening'; readonly url: string }
  | { readonly kind: 'failed'; readonly reason: string };

/** The settings, with the private folder that holds the server's temporary files. */
export interface ServerContext extends ServerSettings {
  readonly folder: string;
}
