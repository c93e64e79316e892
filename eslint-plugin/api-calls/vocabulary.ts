/** What a method does with a lambda. A `local` one runs in this process, as any callback does. */
export type ArgumentRole = 'predicate' | 'projection' | 'group' | 'window' | 'forEach' | 'local';

const all = (role: ArgumentRole, names: string): Record<string, readonly ArgumentRole[]> =>
  Object.fromEntries(names.split(' ').map(name => [name, [role]]));

/** For each method that takes lambdas, the role of each argument. The last role repeats. */
export const LAMBDA_ROLES: Readonly<Record<string, readonly ArgumentRole[]>> = {
  ...all('predicate', 'where cases count any all first firstOrNull single'),
  ...all('projection', 'select selectMany selectCase distinctBy groupBy partitionBy repartition'),
  ...all('projection', 'orderBy orderByDescending thenBy thenByDescending'),
  ...all('projection', 'join crossJoin semiJoin antiJoin sum average min max'),
  aggregate: ['group'],
  withWindow: ['local', 'window'],
  forEachCase: ['local'],
  forEach: ['forEach'],
};

/** The types that describe rows and run nothing until an action. */
export const QUERY_TYPES = ['Query', 'GroupedQuery', 'Cases'];

/** The methods that bring rows into a query. */
export const SOURCES = ['table', 'parquet', 'orc', 'csv', 'json', 'sql', 'push'];

export const OTHER_METHODS = [...SOURCES, 'toArray', 'destroy'];

/**
 * The types that declare those methods. Groups and windows are not among them, since the lambda of
 * `g.sum(…)` is translated as part of the lambda around it.
 */
export const OWNERS =
  'Spark Reader Broadcast Query QueryResults OrderedQuery GroupedQuery Cases WindowSpec Write'.split(
    ' ',
  );
