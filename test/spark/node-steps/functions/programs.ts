import fc from 'fast-check';
import { CONSTANTS, LEAVES, NODE_FORMS, SQL_FORMS, type Grammar } from './grammar.js';

export interface Program {
  readonly method: 'select' | 'where';
  /** TypeScript that declares `f`, with a line for each helper, statement, property and condition. */
  readonly lines: readonly string[];
}

interface Variable {
  readonly name: string;
  readonly sort: string;
}

/** The tables that a line's forms come from. One that is there twice is used twice as often. */
type Style = readonly Grammar[];

const ONLY_SQL: Style = [SQL_FORMS];
const ANYTHING: Style = [SQL_FORMS, NODE_FORMS, NODE_FORMS];

/** A hole, a declaration, a reference to one, or a place where declared variables come into scope. */
const TOKEN = /[#@]\w+|\$\d|=>|\) \{|;/g;

const holesOf = (form: string): string[] => form.match(/(?<=#)\w+/g) ?? [];

/** Fills the grammar's holes. Each decision uses up the next of some generated numbers. */
class Writer {
  #used = 0;
  #names = 0;
  #scope: Variable[] = [];
  #style = ONLY_SQL;

  constructor(private readonly choices: readonly number[]) {}

  below(limit: number): number {
    return this.choices[this.#used++ % this.choices.length] % limit;
  }

  oneOf<T>(...options: T[]): T {
    return options[this.below(options.length)];
  }

  /** `ANYTHING` in this share of calls. */
  style(share: number): Style {
    return this.below(12) < share * 12 ? ANYTHING : ONLY_SQL;
  }

  line(form: string, depth: number, style: Style): string {
    this.#style = style;
    return this.#expand(form, depth)
      .replace('KEY', () => `key${++this.#names}`)
      .replace(/\s+/g, ' ');
  }

  /** A function's parameters, which stay in scope. */
  parameters(form: string): string {
    return this.#expand(`(${form}) =>`, 0, true);
  }

  #expand(form: string, depth: number, declares = /^(const|let|var|#helper|#decl)/.test(form)) {
    const outer = this.#scope;
    const declared: Variable[] = [];
    const code = form.replace(TOKEN, (token): string => {
      const rest = token.slice(1);
      if (token.startsWith('#')) return this.#fill(rest, depth);
      if (token.startsWith('$')) return declared[Number(rest) - 1].name;
      if (token.startsWith('@')) {
        declared.push({ name: `${rest}${++this.#names}`, sort: rest });
        return declared[declared.length - 1].name;
      }
      // A variable must not be read by its own initialiser.
      if (token === ';' || !form.endsWith(';') || !declares) {
        this.#scope = [...new Set([...this.#scope, ...declared])];
      }
      return token;
    });
    if (!declares) this.#scope = outer;
    return code;
  }

  #fill(sort: string, depth: number): string {
    const variables = this.#scope.filter(variable => variable.sort === sort).map(v => v.name);
    const leaves = this.#usable(LEAVES[sort]);
    if (variables.length + leaves.length === 0 || this.below(8) === 0) {
      leaves.push(...(CONSTANTS[sort] ?? []));
    }
    const inStyle = this.#usable(this.oneOf(...this.#style)[sort]);
    const forms = inStyle.length > 0 ? inStyle : this.#usable(SQL_FORMS[sort]);

    // Most code reads the row itself, and not an expression that gives it.
    const stops = depth <= 0 || this.below(10) < (sort === 'order' ? 8 : 2);
    if (forms.length > 0 && (!stops || variables.length + leaves.length === 0)) {
      return this.#expand(this.oneOf(...forms), depth - 1);
    }
    if (variables.length > 0 && (leaves.length === 0 || this.below(3) > 0)) {
      return this.oneOf(...variables);
    }
    return this.#expand(this.oneOf(...leaves), 0);
  }

  /** The forms that need no variable that is not in scope. */
  #usable(forms: readonly string[] = []): string[] {
    return forms.filter(form => holesOf(form).every(sort => this.#canFill(sort)));
  }

  #canFill(sort: string): boolean {
    if (sort in CONSTANTS || this.#scope.some(variable => variable.sort === sort)) return true;
    const forms = LEAVES[sort] ?? SQL_FORMS[sort] ?? [];
    return forms.some(form => holesOf(form).every(hole => this.#canFill(hole)));
  }
}

const PARAMETERS = [
  ...Array<string>(7).fill('@order: Order'),
  '{ qty: @counter, max: @number = 8, scores: @numbers, items: @items, day: @date }: Order',
];

/** The lines of a `return`. In any that has parts, one keeps to SQL's forms and one does not. */
function returnOf(write: Writer, method: Program['method']): string[] {
  const parts = (form: string, depth: number, more: number): string[] => {
    const styles = [ONLY_SQL, ANYTHING, ...Array.from({ length: more }, () => write.style(1 / 3))];
    const start = write.below(styles.length);
    return styles.map((_, i) => write.line(form, depth, styles[(start + i) % styles.length]));
  };
  if (method === 'where') {
    const conditions = parts('#boolean', 2, write.below(3));
    return ['return (', ...conditions.map((code, i) => `  ${i > 0 ? '&& ' : ''}${code}`), ');'];
  }
  if (write.below(15) > 0) {
    return ['return {', ...parts('#property', 3, write.below(4)).map(code => `  ${code},`), '};'];
  }
  const whole = write.oneOf('#number', '#items', '#numbers', '[#text, #text]');
  return [write.line(`return ${whole};`, 2, ANYTHING)];
}

function programOf(choices: readonly number[]): Program {
  const write = new Writer(choices);
  const several = (counts: number[], line: () => string) =>
    Array.from({ length: write.oneOf(...counts) }, line);

  const method = write.oneOf('select', 'select', 'select', 'where');
  const helpers = several([0, 1, 2, 3], () => write.line('#helper', 3, write.style(1 / 2)));
  const parameters = write.parameters(write.oneOf(...PARAMETERS));
  // Loops and writes tend to send a whole function to Node, so most bodies only declare.
  const body =
    write.below(4) === 0
      ? several([2, 3, 4, 6], () =>
          write.line(write.oneOf('#declaration', '#statement'), 2, write.style(2 / 3)),
        )
      : several([0, 1, 2, 3, 4], () => write.line('#declaration', 2, write.style(1 / 4)));
  const inside = [...body, ...returnOf(write, method)].map(line => `  ${line}`);
  return { method, lines: [...helpers, `const f = ${parameters} {`, ...inside, '};'] };
}

export const programs: fc.Arbitrary<Program> = fc
  .array(fc.noBias(fc.nat(99_999)), { minLength: 401, maxLength: 401 })
  .map(programOf);

export const sourceOf = ({ lines }: Program): string => lines.join('\n');

/** The program without each of its lines. Many of these do not compile. */
export const simplerThan = ({ method, lines }: Program): Program[] =>
  lines.map((_, index) => ({ method, lines: lines.toSpliced(index, 1) }));
