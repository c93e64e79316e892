/**
 * A piece of SQL, as text around other pieces. Use one piece as often as the logic needs: `render`
 * computes a large repeated piece once, so the text stays linear in the size of the lambda.
 *
 * An interpolated piece must be a whole expression, since it may be replaced by a variable.
 */
export interface Sql {
  readonly parts: readonly (string | Sql | SqlVariable)[];
  /** Whether it needs parentheses to be an operand. */
  readonly loose: boolean;
  /** Set by `sealed`. */
  readonly sealed?: true;
}

/** The parameter of a SQL lambda. `render` names it. */
export interface SqlVariable {
  readonly variable: symbol;
}

export const isSql = (part: string | Sql | SqlVariable): part is Sql =>
  typeof part !== 'string' && 'parts' in part;

/** A number is written as it is. There is no place for a string: see `raw` and `escape.ts`. */
export type SqlPart = Sql | { readonly sql: Sql } | number;

/** SQL that needs no parentheses around it: a call, a `CASE`, a field access. */
export function sql(text: TemplateStringsArray, ...values: readonly SqlPart[]): Sql {
  return { parts: interleave(text, values), loose: false };
}

/** SQL with an operator at the top, which gets parentheses wherever it is an operand. */
export function infix(text: TemplateStringsArray, ...values: readonly SqlPart[]): Sql {
  return { parts: interleave(text, values), loose: true };
}

/** Text that is already SQL: a keyword, or the result of a function in `escape.ts`. */
export function raw(text: string): Sql {
  return { parts: [text], loose: text.startsWith('-') };
}

/** `name(a, b, …)`. */
export function callSql(name: string, args: readonly SqlPart[]): Sql {
  return { parts: [`${name}(`, ...separated(args, ', '), ')'], loose: false };
}

/** `a AND b AND …`, for any operator. */
export function joinSql(operator: string, operands: readonly SqlPart[]): Sql {
  return { parts: separated(operands, ` ${operator} `), loose: true };
}

/** `a, b, …`, for a clause. Each item is rendered by itself. */
export function listSql(items: readonly SqlPart[], separator = ', '): Sql {
  return sealed({ parts: separated(items, separator), loose: false });
}

/** `(a, b) -> body`, to pass to one of Spark's higher-order functions. */
export function lambdaSql(arity: number, body: (...parameters: Sql[]) => SqlPart): Sql {
  const variables = Array.from({ length: arity }, (): SqlVariable => ({ variable: Symbol() }));
  const result = toPart(body(...variables.map(variable => ({ parts: [variable], loose: false }))));
  const list = variables.flatMap((variable, index) =>
    index === 0 ? [variable] : [', ', variable],
  );
  return { parts: [...(arity === 1 ? list : ['(', ...list, ')']), ' -> ', result], loose: false };
}

/**
 * An aggregate or window call. Its arguments are evaluated on other rows than the SQL around it, so
 * each is rendered by itself and nothing is bound across the call.
 */
export function sealed(call: Sql): Sql {
  return { ...call, sealed: true };
}

function toPart(value: SqlPart): Sql {
  if (typeof value === 'number') return raw(String(value));
  return 'sql' in value ? value.sql : value;
}

function separated(values: readonly SqlPart[], separator: string): (string | Sql)[] {
  return values.flatMap((value, index) =>
    index === 0 ? [toPart(value)] : [separator, toPart(value)],
  );
}

function interleave(text: readonly string[], values: readonly SqlPart[]): (string | Sql)[] {
  return text.flatMap((piece, index) => {
    const value = values[index];
    // A template may be wrapped over several lines of source.
    const flat = piece.replace(/\s*\n\s*/g, ' ');
    return value === undefined ? [flat] : [flat, toPart(value)];
  });
}
