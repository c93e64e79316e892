import type { CapturedRegExp } from '../../../analysis/captured.js';
import { callSql, infix, sql, type Sql } from '../../../sql/sql.js';
import { types } from '../../../types/data-type.js';
import type { Expression } from '../../ir/expression.js';
import { decline } from '../../ir/untranslatable.js';
import { caseSql, derived, quoted } from '../../primitives/build.js';
import { byPosition, withHalves } from '../../primitives/halves.js';
import { knownText, literal } from '../../primitives/scalar.js';
import { javaPattern, matching, type JavaPattern } from '../regexp/java-pattern.js';

/** A piece of a replacement: text, or the number of a group, where 0 is the whole match. */
type Piece = string | number;

/** Reads the `$` patterns of a replacement, which has to be the same for every row. */
function piecesOf(replacement: Expression, pattern?: JavaPattern): Piece[] {
  const text = knownText(replacement) ?? decline('a replacement that differs from row to row');
  const groups = pattern?.groups ?? [];
  const numbers = groups.flatMap((_, index) => [`${index + 1}`, `${index + 1}`.padStart(2, '0')]);
  const references = [
    ...numbers.sort((a, b) => b.length - a.length),
    ...(groups.some(group => group.name) ? ['<[^>]*>'] : []),
  ];
  const token = new RegExp(String.raw`(\$(?:${["[$&`']", ...references].join('|')}))`);

  return text.split(token).map((piece, index) => {
    if (index % 2 === 0) return piece;
    const reference = piece.slice(1);
    if (reference === '$') return '$';
    if (reference === '&') return 0;
    if (reference === '`' || reference === "'") decline(`${piece} in a replacement`);
    const number = reference.startsWith('<')
      ? groups.findIndex(group => `<${group.name ?? '>'}>` === reference) + 1
      : Number(reference);
    if (groups[number - 1]?.repeats) decline('a reference to a group that repeats');
    return number === 0 ? '' : number;
  });
}

/** `text.replace(sought, …)` or `text.replaceAll(sought, …)`, with a string to look for. */
export function replaceText(
  scope: 'first' | 'all',
  ...operands: [text: Expression, sought: Expression, replacement: Expression]
): Expression {
  const mayBeEmpty = !knownText(operands[1]);
  // The empty string is found between the halves of a pair too.
  const run = scope === 'all' && mayBeEmpty ? byPosition : withHalves;
  return run(operands, (text: Expression, sought: Expression, replacement: Expression) => {
    const pieces = piecesOf(replacement)
      .filter(piece => piece !== '')
      .map(piece => (typeof piece === 'string' ? quoted(piece) : sought.sql));
    const inserted = pieces.length > 1 ? callSql('concat', pieces) : (pieces[0] ?? quoted(''));
    const result = (value: Sql): Expression => derived(value, types.string, [text, sought]);

    if (scope === 'first') {
      const at = sql`instr(${text}, ${sought})`;
      const rest = sql`substring(${text}, ${at} + length(${sought}))`;
      const replaced = sql`concat(left(${text}, ${at} - 1), ${inserted}, ${rest})`;
      return result(caseSql([[infix`${at} = 0`, text]], replaced));
    }
    const replaced = sql`replace(${text}, ${sought}, ${inserted})`;
    if (!mayBeEmpty) return result(replaced);
    const characters = sql`regexp_extract_all(${text}, '(?s).', 0)`;
    const between = sql`array_join(concat(array(''), ${characters}, array('')), ${inserted})`;
    return result(caseSql([[infix`${sought} = ''`, between]], replaced));
  });
}

/** `text.replace(regExp, …)`. */
export function replaceMatches(
  value: Expression,
  regExp: CapturedRegExp,
  by: Expression,
): Expression {
  const pattern = javaPattern(regExp);
  const isGlobal = regExp.flags.includes('g');
  if (isGlobal && pattern.mayBeEmpty) decline('a global pattern that can match nothing');

  return matching(pattern, [value, by], (text: Expression, replacement: Expression) => {
    // Java replaces every match, so for the first alone the pattern takes in all that precedes it.
    const source = isGlobal ? pattern.source : String.raw`\A((?s:.)*?)(${pattern.source})`;
    const pieces = piecesOf(replacement, pattern).map(piece =>
      typeof piece === 'string'
        ? piece.replace(/[\\$]|^\d/g, '\\$&')
        : `$${isGlobal ? piece : piece + 2}`,
    );
    const inserted = literal((isGlobal ? '' : '$1') + pieces.join(''));
    return derived(sql`regexp_replace(${text}, ${quoted(source)}, ${inserted})`, types.string, [
      text,
    ]);
  });
}
