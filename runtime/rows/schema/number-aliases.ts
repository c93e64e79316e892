/**
 * A DECIMAL column, read as the nearest `number`. Any number is a `Decimal`: the name tells readers
 * and the lint rules that Spark holds more digits than JavaScript does.
 *
 * @example
 * interface Order { amount: Decimal }
 */
export type Decimal = number & { readonly __sparkType?: 'decimal' };

/**
 * A FLOAT column, read as a `number`. Any number is a `Float`: the name tells readers and the lint
 * rules that Spark holds only 32 bits of it, so a stored 0.1 is not `0.1`.
 *
 * @example
 * interface Reading { celsius: Float }
 */
export type Float = number & { readonly __sparkType?: 'float' };
