/** Every piece of user text enters SQL and Python through this module. */

export const unicodeEscape = (unit: string): string =>
  `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

/**
 * A Spark SQL string literal. Spark reads `''` as nothing, drops the backslash of `\f`, and expands
 * `${…}` to server settings, so everything but plain text is written as `\uXXXX`.
 */
export function sqlString(text: string): string {
  const escaped = text
    .toWellFormed()
    .replace(/[\\']/g, '\\$&')
    .replace(/\$(?=\{)|[\p{Cc}\p{Zl}\p{Zp}]/gu, unicodeEscape);
  return `'${escaped}'`;
}

/**
 * A Spark SQL identifier. Backticks have no escape for `${…}`, so the driver turns variable
 * substitution off while it parses.
 */
export function sqlIdentifier(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

/** A Python string literal on one line of ASCII, which no encoding or Livy magic can alter. */
export function pythonString(text: string): string {
  const escaped = text.replace(/[\\']/g, '\\$&').replace(/[^ -~]/gu, character => {
    const codePoint = character.codePointAt(0) ?? 0;
    return `\\U${codePoint.toString(16).padStart(8, '0')}`;
  });
  return `'${escaped}'`;
}
