/**
 * What a method does with a lambda. A `local` one runs in this process, as any callback does, and an
 * `inNode` one runs whole on the executors.
 */
export type ArgumentRole = TranslatedRole | 'inNode' | 'forEach' | 'local';

/** The roles whose lambdas become SQL where they can. */
export type TranslatedRole = 'predicate' | 'projection' | 'group' | 'window';

export function isTranslated(role: ArgumentRole): role is TranslatedRole {
  return !['inNode', 'forEach', 'local'].includes(role);
}

const all = (role: ArgumentRole, names: string): Record<string, readonly ArgumentRole[]> =>
  Object.fromEntries(names.split(' ').map(name => [name, [role]]));

/** For each method that takes lambdas, the role of each argument. The last role repeats. */
export const LAMBDA_ROLES: Readonly<Record<string, readonly ArgumentRole[]>> = {
  ...all('predicate', 'where cases count any all first firstOrNull single delete'),
  ...all('projection', 'select selectMany selectCase distinctBy groupBy rollup cube'),
  ...all('projection', 'orderBy orderByDescending thenBy thenByDescending'),
  ...all('projection', 'join asOfJoin crossJoin semiJoin antiJoin sum average min max'),
  ...all('projection', 'partitionBy bucketBy repartition upsert merge'),
  ...all('forEach', 'forEach forEachAsync'),
  aggregate: ['group'],
  withWindow: ['local', 'window'],
  joinOn: ['local', 'predicate', 'projection'],
  update: ['predicate', 'projection'],
  insert: ['projection', 'predicate'],
  selectAsync: ['inNode'],
  forEachCase: ['local'],
};

/** The methods whose lambdas have other roles than their name says. */
const OWN_ROLES: Readonly<Record<string, readonly ArgumentRole[]>> = {
  'GroupedQuery.select': ['group'],
  'Merge.update': ['projection', 'predicate'],
};

export function rolesOf(owner: string, method: string): readonly ArgumentRole[] {
  return OWN_ROLES[`${owner}.${method}`] ?? LAMBDA_ROLES[method] ?? [];
}

/** The methods that await their lambda, so that it and what it calls may be async. */
export const AWAITING = ['selectAsync', 'forEachAsync'];

/** The methods that take lambdas inside an object of options, with that argument's position. */
export const LAMBDAS_IN_OPTIONS: Readonly<Record<string, number>> = { asOfJoin: 1 };

/** The types that describe rows and run nothing until an action. */
export const QUERY_TYPES = ['Query', 'GroupedQuery', 'Cases'];

/** The methods of `spark` and `spark.read` that bring rows into a query. */
export const SOURCES = 'table delta parquet orc csv json text jdbc format sql push range'.split(
  ' ',
);

export const OTHER_METHODS = [...SOURCES, 'toArray', 'checkpoint', 'destroy'];

/** What the runtime captures by name, for the translator to recognise. */
export const LIBRARY_VALUES = ['dates', 'expr', 'parseJson', 't'];

/**
 * The types that declare those methods. Groups and windows are not among them, since the lambda of
 * `g.sum(…)` is translated as part of the lambda around it.
 */
export const OWNERS = [
  ...'Spark Reader Broadcast Query QueryResults OrderedQuery GroupedQuery Cases'.split(' '),
  ...'WindowSpec Write Table Merge'.split(' '),
];
