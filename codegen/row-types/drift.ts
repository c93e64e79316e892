import { tokenizer, tokTypes, type Token } from 'acorn';

/** What formatters add, remove and swap without changing a generated module's meaning. */
const LAYOUT = new Set([
  tokTypes.comma,
  tokTypes.semi,
  tokTypes.parenL,
  tokTypes.parenR,
  tokTypes.bitwiseOR,
]);

/** Whether two modules say different things. A formatter's work on one of them does not count. */
export function differs(committed: string, current: string): boolean {
  return differsBy(tokensOf, committed, current);
}

/**
 * Whether two modules describe different data. A DATE may be typed `Date` in one and `DateOnly` in
 * the other, since its schema says which kind of column it is.
 */
export function hasDrifted(committed: string, current: string): boolean {
  return differsBy(source => withPlainDates(tokensOf(source)), committed, current);
}

/** The lines that only one of two modules has, marked as a diff marks them. */
export function changedLines(committed: string, current: string): string[] {
  const [before, after] = [linesOf(committed), linesOf(current)];
  return [
    ...without(before, after).map(line => `- ${line}`),
    ...without(after, before).map(line => `+ ${line}`),
  ];
}

interface Part {
  readonly value: unknown;
  readonly isName?: boolean;
}

function differsBy(read: (source: string) => Part[], ...sources: [string, string]): boolean {
  try {
    const [a, b] = sources.map(source => JSON.stringify(read(source).map(({ value }) => value)));
    return a !== b;
  } catch (error) {
    if (error instanceof SyntaxError) return true;
    throw error;
  }
}

function tokensOf(source: string): Part[] {
  const parts: Part[] = [];
  const onComment = (_: boolean, text: string): number =>
    parts.push({ value: text.replace(/[\s*]/g, '') });
  for (const token of tokenizer(source, { ecmaVersion: 'latest', onComment })) {
    const { type, value } = token as Token & { readonly value?: unknown };
    if (!LAYOUT.has(type))
      parts.push({ value: value ?? type.label, isName: type === tokTypes.name });
  }
  return parts;
}

/** Without the import of `DateOnly`, and with `Date` wherever that is a type and not a key. */
function withPlainDates(parts: readonly Part[]): Part[] {
  const isName = (at: number, name: string): boolean =>
    parts[at]?.isName === true && parts[at].value === name;
  const isImport = (at: number): boolean => isName(at, 'type') && isName(at + 1, 'DateOnly');
  return parts.flatMap((part, at) => {
    if (isImport(at) || isImport(at - 1)) return [];
    return isName(at, 'DateOnly') && parts[at + 1]?.value !== ':' ? [{ value: 'Date' }] : [part];
  });
}

function linesOf(source: string): string[] {
  return source.split('\n').map(line => line.trim());
}

function without(lines: readonly string[], others: readonly string[]): string[] {
  const unmatched = [...others];
  return lines.filter(line => {
    const index = unmatched.indexOf(line);
    if (index >= 0) unmatched.splice(index, 1);
    return index < 0 && line !== '';
  });
}
