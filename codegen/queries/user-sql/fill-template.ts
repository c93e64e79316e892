import type { Captured } from '../../analysis/captured.js';
import { TypesparkError } from '../../errors/typespark-error.js';
import type { Settings } from '../../expressions/ir/operand.js';
import { attempt, Untranslatable } from '../../expressions/ir/untranslatable.js';
import { capturedExpression } from '../../expressions/primitives/captured-expression.js';
import { codeOf } from '../../sql/code-of.js';
import { render } from '../../sql/render.js';

/** What stands between `${` and `}`: a value, or the view that holds a subquery. */
export type Hole = { readonly value: Captured } | { readonly view: string };

/** The user's SQL with a literal or a subquery in each hole. No value can become anything else. */
export function fillTemplate(
  pieces: readonly string[],
  holes: readonly Hole[],
  settings: Settings,
): string {
  return pieces
    .map((piece, index) => {
      const hole = holes[index];
      if (!hole) return piece;
      const before =
        codeOf(piece) ??
        refuse(
          index,
          'is inside quotes or a comment, where it would be read as SQL. Leave the quotes out: a string brings its own',
        );
      const isEnclosed = /\(\s*$/.test(before) && /^\s*\)/.test(pieces[index + 1] ?? '');
      const enclose = (text: string): string => (isEnclosed ? text : `(${text})`);
      const literal = (value: Captured): string => {
        const result = attempt(() => capturedExpression(value, settings));
        return result instanceof Untranslatable
          ? refuse(index, `has no SQL value, because of ${result.construct}`)
          : render(result.sql);
      };

      let text: string;
      if ('view' in hole) text = enclose(`SELECT * FROM ${hole.view}`);
      else if (
        hole.value.kind !== 'array' ||
        !(isEnclosed ? /\bin\s*\(\s*$/i : /\bin\s*$/i).test(before)
      )
        text = literal(hole.value);
      else text = enclose(hole.value.items.map(literal).join(', ') || 'SELECT NULL WHERE FALSE');

      // Without the spaces, `-` and `-1` would open a comment, and `r` would make a string raw.
      const opening = /[\s(]$/.test(piece) ? '' : ' ';
      const closing = /^([\s),]|$)/.test(pieces[index + 1] ?? '') ? '' : ' ';
      return piece + opening + text + closing;
    })
    .join('');
}

/** Whether some SQL only reads. Anything else may be a command, which runs as it is analysed. */
export function isQueryText(sql: string): boolean {
  const code = codeOf(`${sql}\n`) ?? sql;
  return (
    /^[\s(]*(select|with|values|from|table)\b/i.test(code) &&
    !/\binsert\s+(into|overwrite)\b/i.test(code)
  );
}

function refuse(index: number, reason: string): never {
  throw new TypesparkError(
    'INVALID_ARGUMENT',
    `Value ${index + 1} of this \`spark.sql\` ${reason}.`,
  );
}
