import { LivyError } from './livy-error.js';

/** The language of a session's statements. In a shared session each statement names its own. */
export type Kind = 'pyspark' | 'sql' | 'shared';

const KINDS = new Map<string, Kind>([
  ['pyspark', 'pyspark'],
  ['python', 'pyspark'],
  ['sql', 'sql'],
  ['shared', 'shared'],
]);
const ONLY_ON_LIVY = ['spark', 'scala', 'sparkr', 'r'];

export function parseKind(name: string): Kind {
  const kind = KINDS.get(name);
  if (kind) return kind;
  throw new LivyError(
    400,
    ONLY_ON_LIVY.includes(name)
      ? `The built-in server runs the kinds pyspark and sql. For ${name}, use Apache Livy.`
      : `Invalid kind: ${name} (through reference chain: ` +
          'org.apache.livy.server.interactive.CreateInteractiveRequest["kind"])',
  );
}
