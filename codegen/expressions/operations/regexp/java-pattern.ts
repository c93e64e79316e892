import { RegExpParser, type AST } from '@eslint-community/regexpp';
import type { CapturedRegExp } from '../../../analysis/captured.js';
import type { Expression } from '../../ir/expression.js';
import { decline } from '../../ir/untranslatable.js';
import { byPosition, withHalves } from '../../primitives/halves.js';
import { characterSet } from './character-set.js';

/** A Java regular expression that matches what a JavaScript one does. */
export interface JavaPattern {
  readonly source: string;
  readonly groups: readonly CaptureGroup[];
  readonly mayBeEmpty: boolean;
  /** Whether it counts code points, as under the `u` flag, and not UTF-16 units. */
  readonly isUnicode: boolean;
  /** Whether it can match a surrogate, or a character that is made of two. */
  readonly wide: boolean;
}

export interface CaptureGroup {
  readonly name: string | null;
  /** JavaScript forgets such a group's text at each repetition, and Java does not. */
  readonly repeats: boolean;
  /** Whether a match may leave it out. */
  readonly isOptional: boolean;
}

const WORD = '[0-9A-Z_a-z]';
const NOT_LINE_END = String.raw`[^\n\r\x{2028}\x{2029}]`;
const LARGEST_COUNT = 2 ** 31 - 2;

/** Translates a regular expression, or declines what the two engines would run differently. */
export function javaPattern({ source, flags }: CapturedRegExp): JavaPattern {
  if (/[^gimsu]/.test(flags)) decline(`a regular expression with the flags \`${flags}\``);
  const isUnicode = flags.includes('u');
  const root = new RegExpParser().parsePattern(source, 0, source.length, { unicode: isUnicode });
  const groups: CaptureGroup[] = [];
  const sets: { wide: boolean }[] = [];

  const choices = (alternatives: readonly AST.Alternative[]): string =>
    alternatives.map(({ elements }) => elements.map(write).join('')).join('|');

  function write(node: AST.Element): string {
    switch (node.type) {
      case 'Character':
      case 'CharacterClass':
      case 'CharacterSet': {
        const set = characterSet(node.type === 'Character' ? node.value : node.raw, flags);
        if (set.wide && isInLookbehind(node)) decline('such a lookbehind');
        sets.push(set);
        return set.source;
      }
      case 'CapturingGroup':
        groups.push(groupOf(node));
        return `(${choices(node.alternatives)})`;
      case 'Group':
        if (node.modifiers) decline('flags inside a regular expression');
        return `(?:${choices(node.alternatives)})`;
      case 'Quantifier':
        return write(node.element) + quantifier(node);
      case 'Assertion':
        return assertion(node);
      default:
        return decline(`\`${node.raw}\` in a regular expression`);
    }
  }

  function assertion(node: AST.Assertion): string {
    switch (node.kind) {
      case 'start':
        return flags.includes('m') ? `(?<!${NOT_LINE_END})` : '^';
      case 'end':
        // Java's `$` also matches before a final line break.
        return flags.includes('m') ? `(?!${NOT_LINE_END})` : String.raw`\z`;
      case 'word':
        if (node.negate || (isUnicode && flags.includes('i'))) decline(`\`${node.raw}\` here`);
        // Java's `\b` takes accented letters for word characters.
        return `(?:(?<=${WORD})(?!${WORD})|(?<!${WORD})(?=${WORD}))`;
      default:
        return `(?${node.kind === 'lookbehind' ? '<' : ''}${node.negate ? '!' : '='}${choices(node.alternatives)})`;
    }
  }

  const translated = choices(root.alternatives);
  const wide = sets.some(set => set.wide);
  return { source: translated, groups, mayBeEmpty: mayBeEmpty(root), isUnicode, wide };
}

function quantifier(node: AST.Quantifier): string {
  const { min, max, element } = node;
  // JavaScript refuses a repetition that matches nothing, and Java takes one.
  if (mayBeEmpty(element)) decline('repeating what can match nothing');
  if (isInLookbehind(node)) decline('such a lookbehind');
  if ((max === Infinity ? min : max) > LARGEST_COUNT) decline('such a large repetition');
  return node.raw.slice(element.raw.length);
}

function mayBeEmpty(node: AST.Element | AST.Pattern): boolean {
  if (node.type === 'Assertion' || node.type === 'Backreference') return true;
  if (node.type === 'Quantifier') return node.min === 0 || mayBeEmpty(node.element);
  return (
    'alternatives' in node && node.alternatives.some(({ elements }) => elements.every(mayBeEmpty))
  );
}

function ancestorsOf({ parent }: AST.Node): AST.Node[] {
  return parent ? [parent, ...ancestorsOf(parent)] : [];
}

function isInLookbehind(node: AST.Node): boolean {
  return ancestorsOf(node).some(outer => outer.type === 'Assertion' && outer.kind === 'lookbehind');
}

function groupOf(node: AST.CapturingGroup): CaptureGroup {
  const ancestors = ancestorsOf(node);
  // Java keeps the text of a group in a lookaround even after it backs out of that attempt.
  if (ancestors.some(outer => outer.type === 'Assertion')) decline('a group inside a lookaround');
  return {
    name: node.name,
    repeats: ancestors.some(outer => outer.type === 'Quantifier' && outer.max > 1),
    isOptional: ancestors.some(outer =>
      outer.type === 'Quantifier'
        ? outer.min === 0
        : 'alternatives' in outer && outer.alternatives.length > 1,
    ),
  };
}

/** Runs an operation with a pattern, on the form of the strings that the pattern expects. */
export function matching(
  pattern: JavaPattern,
  operands: readonly Expression[],
  operation: (...operands: Expression[]) => Expression,
): Expression {
  if (!pattern.wide) return withHalves(operands, operation);
  if (!pattern.isUnicode) return byPosition(operands, operation);
  if (operands.some(operand => operand.units)) decline('the `u` flag on a string that was cut');
  return operation(...operands);
}
