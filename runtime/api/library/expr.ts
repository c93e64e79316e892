import { TypesparkError } from '../../../codegen/errors/typespark-error.js';

/**
 * Any Spark SQL expression, inside a lambda. What is interpolated is a value, never SQL. `T` only
 * tells TypeScript: Spark decides the type.
 *
 * @example
 * orders.select(o => expr<string>`soundex(${o.category})`);
 */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the SQL decides it
export const expr: <T = unknown>(
  text: TemplateStringsArray,
  ...values: readonly unknown[]
) => T = () => {
  throw new TypesparkError(
    'INVALID_QUERY',
    'An `expr` is SQL, so only Spark can compute it. Use it inside the lambda of a query, in ' +
      'a part that does not run in Node.',
  );
};
