/** A whole string, quoted name or line comment. In a raw string a backslash escapes nothing. */
const CLOSED =
  /\br'[^']*'|\br"[^"]*"|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`|--(?:\\\n|[^\r\n])*(?<!\\(?=\n))[\r\n]/isy;
const OPENING = /\br['"]|['"`]|--/iy;

/**
 * Some SQL without its strings, quoted names and comments, as Spark's lexer finds them. There is
 * none when the text ends inside one.
 */
export function codeOf(sql: string): string | undefined {
  return scan(sql, () => '?');
}

/** The same with its strings and quoted names. */
export function withoutComments(sql: string): string | undefined {
  return scan(sql, quoted => quoted);
}

function scan(sql: string, replaceQuoted: (quoted: string) => string): string | undefined {
  let code = '';
  for (let at = 0; at < sql.length;) {
    CLOSED.lastIndex = OPENING.lastIndex = at;
    if (OPENING.test(sql)) {
      if (!CLOSED.test(sql)) return undefined;
      code += sql.startsWith('--', at) ? ' ' : replaceQuoted(sql.slice(at, CLOSED.lastIndex));
      at = CLOSED.lastIndex;
    } else if (opensComment(sql, at)) {
      at = endOfComment(sql, at);
      if (at < 0) return undefined;
      code += ' ';
    } else {
      code += sql.charAt(at++);
    }
  }
  return code;
}

/** `/*+` opens a hint, which is code. */
const opensComment = (sql: string, at: number): boolean =>
  sql.startsWith('/*', at) && sql[at + 2] !== '+';

/** Spark's comments nest. */
function endOfComment(sql: string, start: number): number {
  for (let at = start + 2, depth = 1; at < sql.length; at++) {
    if (opensComment(sql, at)) depth++;
    else if (sql.startsWith('*/', at)) depth--;
    else continue;
    at++;
    if (depth === 0) return at + 1;
  }
  return -1;
}
