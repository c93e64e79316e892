import { t, udf } from 'typespark';
import type { Kind, Type } from './tables.js';

/** JavaScript source, and the type of its value. */
export interface Term {
  code: string;
  type: Type;
}

const SORTABLE: Kind[] = ['number', 'string', 'boolean', 'date', 'bigint'];

export const term = (code: string, kind: Kind): Term => ({ code, type: { kind } });

export function objectOf(properties: Record<string, Term>, spread?: Term): Term {
  const entries = Object.entries(properties);
  const parts = entries.map(([name, { code }]) => `${JSON.stringify(name)}: ${code}`);
  const own = Object.fromEntries(entries.map(([name, { type }]) => [name, type]));
  return {
    code: `({ ${[...(spread ? [`...${spread.code}`] : []), ...parts].join(', ')} })`,
    type: { kind: 'object', fields: { ...spread?.type.fields, ...own } },
  };
}

export function propertiesOf({ code, type }: Term): Record<string, Term> {
  return Object.fromEntries(
    Object.entries(type.fields ?? {}).map(([name, field]) => [
      name,
      { code: `${code}?.[${JSON.stringify(name)}]`, type: field },
    ]),
  );
}

/** The values in a row that are not objects, however deep. */
export function leavesOf(value: Term): Term[] {
  return value.type.fields ? Object.values(propertiesOf(value)).flatMap(leavesOf) : [value];
}

const inNode = udf((n: number) => Math.abs(n) % 7, t.double);

/** A list that lambdas capture as `sizes`. */
export const SIZES = [0, 1, 2];

/** A function that Spark and the array code are both given. */
export function lambda(parameters: string, body: string, prefix: '' | 'async' = '') {
  return new Function('inNode', 'sizes', `return ${prefix} (${parameters}) => ${body}`)(
    inNode,
    SIZES,
  );
}

/**
 * A small number whose last digits depend on the order of the sums, as a whole number of 64ths. No
 * simple fraction is near a point where that changes. A null becomes -7.
 */
export const rounded = (code: string): Term =>
  term(`(Math.floor((${code} ?? -7) * 64 + 0.31415926) / 64)`, 'number');

/** Writes parts of lambdas. Each decision uses up the next of some generated numbers. */
export class Writer {
  #used = 0;

  constructor(private readonly choices: readonly number[]) {}

  below(limit: number): number {
    return this.choices[this.#used++ % this.choices.length] % limit;
  }

  oneOf<T>(...options: T[]): T {
    return options[this.below(options.length)];
  }

  leaf(row: Term, ...kinds: Kind[]): Term | undefined {
    const leaves = leavesOf(row).filter(({ type }) => kinds.includes(type.kind));
    return leaves.length > 0 ? this.oneOf(...leaves) : undefined;
  }

  /** A number that is never null, never -0, and stays small however often it is fed back. */
  number(row: Term): Term {
    const { code, type } = this.oneOf(...leavesOf(row));
    const forms: Partial<Record<Kind, string>> = {
      number: `Math.abs(${code} ?? ${this.below(3)}) % ${this.oneOf(3, 5, 97)}`,
      string: `${code}?.length ?? 0`,
      array: `${code}?.length ?? 0`,
      date: `${code}?.getUTCDate() ?? 0`,
    };
    const inSql = `(${forms[type.kind] ?? `${code} ? 1 : 0`})`;
    return term(this.below(60) === 59 ? `inNode${inSql}` : inSql, 'number');
  }

  /** Such a number, or null. */
  measure(row: Term): Term {
    const number = this.number(row);
    return this.below(2) === 0
      ? number
      : term(`(${this.condition(row)} ? ${number.code} : null)`, 'number');
  }

  condition(row: Term): string {
    return this.oneOf(
      () => `${this.number(row).code} ${this.oneOf('>', '<=', '!==')} ${this.below(3)}`,
      () => `${this.oneOf(...leavesOf(row)).code} != null`,
      () => `${this.oneOf('', '!')}${this.oneOf(...leavesOf(row)).code}`,
      () => `(${this.number(row).code} > 0 ${this.oneOf('&&', '||')} ${this.number(row).code} < 3)`,
    )();
  }

  /** A value that can be sorted, and may be null. */
  scalar(row: Term): Term {
    return this.oneOf(
      () => this.leaf(row, ...SORTABLE) ?? this.number(row),
      () => this.leaf(row, ...SORTABLE) ?? this.number(row),
      () => term(`(${this.number(row).code} + ${this.number(row).code})`, 'number'),
      () => term(`(${this.condition(row)} ? 'yes' : null)`, 'string'),
      // In SQL, a whole number in `GROUP BY` or `ORDER BY` would mean a column's position.
      () => this.oneOf(term('2', 'number'), term("'a'", 'string'), this.number(row)),
      () => term(`\`\${${this.number(row).code}}-\${${this.number(row).code}}\``, 'string'),
    )();
  }

  /** A key of one part or of several. */
  key(row: Term): Term {
    return this.oneOf(
      () => this.scalar(row),
      () => this.scalar(row),
      () => objectOf({ first: this.scalar(row), second: this.scalar(row) }),
      () => this.oneOf(row, ...Object.values(propertiesOf(row))),
    )();
  }

  /** A value from each of two rows, of the same kind. */
  pair(left: Term, right: Term, ...kinds: Kind[]): [string, string] {
    const kind = this.oneOf(...kinds);
    const [a, b] = [this.leaf(left, kind), this.leaf(right, kind)];
    return a && b ? [a.code, b.code] : [this.number(left).code, this.number(right).code];
  }

  /** Keys for the two sides of a join, of the same type. */
  joinKeys(left: Term, right: Term): [string, string] {
    const pair = () => this.pair(left, right, ...SORTABLE);
    if (this.below(4) > 0) return pair();
    const [[a, b], [c, d]] = [pair(), pair()];
    return [`({ p: ${a}, q: ${c} })`, `({ p: ${b}, q: ${d} })`];
  }

  /** The row with more properties, or with some replaced. */
  extended(row: Term, ...values: Term[]): Term {
    const names = ['key', 'value', 'n', 'c1', 'total', 'position'];
    const start = this.below(names.length);
    const added = Object.fromEntries(values.map((v, i) => [names[(start + i) % names.length], v]));
    return row.type.fields ? objectOf(added, row) : objectOf({ was: row, ...added });
  }

  /** A row made of some of the properties of others. */
  mixed(...rows: Term[]): Term {
    const kept = rows.flatMap((row, side) => {
      const every = this.oneOf(1, 2, 5, 20);
      return Object.entries(row.type.fields ? propertiesOf(row) : { value: row })
        .filter((_, index) => index % every === 0)
        .map(([name, value]) => [side === 0 ? name : `other${name.replace(/\W|_/g, '')}`, value]);
    });
    return objectOf(Object.fromEntries(kept));
  }

  /** A call that groups and windows both have. */
  aggregate(group: string, row: Term): Term {
    const over = (method: string, { code }: Term) => `${group}.${method}(${row.code} => ${code})`;
    const numeric = () => this.leaf(row, 'number') ?? this.number(row);
    return this.oneOf(
      () => term(`${group}.count()`, 'number'),
      () => term(`${group}.count(${row.code} => ${this.condition(row)})`, 'number'),
      () => term(over('sum', numeric()), 'number'),
      () => term(`(Math.round((${over('average', numeric())} ?? 0) * 4) / 4 + 0)`, 'number'),
      () => rounded(over(this.oneOf('stddev', 'variance'), this.measure(row))),
      () => {
        const value = this.scalar(row);
        return { code: over(this.oneOf('min', 'max'), value), type: value.type };
      },
    )();
  }
}
