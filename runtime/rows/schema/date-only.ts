/**
 * A DATE column, read as a `Date` at midnight UTC. Any `Date` is a `DateOnly`: the name tells readers
 * and the lint rules that only its UTC getters give the stored day everywhere.
 *
 * @example
 * interface Person { born: DateOnly }
 */
export type DateOnly = Date & { readonly __sparkType?: 'date' };
