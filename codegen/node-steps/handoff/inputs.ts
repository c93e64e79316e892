import type { Captured } from '../../analysis/captured.js';
import type { NeededPart } from '../../analysis/needed-parts.js';
import { possibleProperties } from '../../analysis/property-names.js';
import { notCarried } from '../../errors/not-carried.js';
import { quote } from '../../errors/quote.js';
import type { Expression } from '../../expressions/ir/expression.js';
import { attempt, Untranslatable } from '../../expressions/ir/untranslatable.js';
import { partNamed } from '../../expressions/translate/members.js';
import { findPart, isColumnOf, knownShape } from '../../expressions/translate/shape.js';
import type { Data, Part, Shape } from '../../expressions/translate/value.js';
import type { Sql } from '../../sql/sql.js';
import { getOrInsert } from '../../support/memoize.js';
import { IncompleteSample } from '../../types/sample.js';
import { aliasDescriptor, Spellings } from '../../types/spellings.js';
import { originalsIn, type Original } from './originals.js';

/** What `exec` and `match` put on the array that they give. */
const MATCH_PROPERTIES = ['groups', 'index', 'indices', 'input'];

/** The columns that a Node function takes, and the JavaScript that puts rows together from them. */
export class Inputs {
  readonly columns: Expression[] = [];
  /** The same columns and their fields, with the names that the code knows them by. */
  readonly originals: Original[] = [];
  readonly #positions = new Map<Sql, number>();
  #spellings: Spellings | undefined;

  /** `readers` gives the functions that the rows are for. */
  constructor(private readonly readers: () => readonly Captured[]) {}

  /** The function's parameter list. */
  get parameters(): string {
    return this.columns.map(column => this.#parameter(column)).join(', ');
  }

  /** JavaScript for as much of `data` as is used: for all of it, without `uses`. */
  rebuild(data: Data, uses?: readonly NeededPart[], names = namesOf(data)): string {
    const named = uses?.filter(use => use.path.length > 0) ?? [];
    const shape = knownShape(data);
    const isArray = shape?.tuple ?? (data.kind === 'expression' && data.type.kind === 'array');
    const lost = isArray && named.find(({ path: [key = ''] }) => MATCH_PROPERTIES.includes(key));
    if (lost) throw notCarried(quote(lost.fn, lost.node), 'a match', lost.fn);
    // Code that has the whole object may give it properties that are no columns.
    const mayGrow = uses?.some(use => use.path.length === 0 && !use.isCopied) ?? false;
    const lookups = shape && !shape.tuple ? named.map(use => lookUp(shape, use, mayGrow)) : [];
    const isWhole =
      uses?.length !== named.length ||
      !shape ||
      shape.tuple === true ||
      lookups.some(lookup => lookup === undefined);
    if (!shape || (isWhole && data.kind === 'expression')) {
      this.originals.push(...originalsIn(data, names));
      return this.#parameter(data as Expression);
    }
    if (isWhole && shape.sample === 'partial') throw new IncompleteSample();

    const wanted = new Map<string, { part: Part; uses: NeededPart[] | undefined }>(
      isWhole ? shape.parts.map(part => [part.property, { part, uses: undefined }]) : [],
    );
    for (const lookup of lookups) {
      if (!lookup?.part) continue;
      const { key, part, rest } = lookup;
      getOrInsert(wanted, key, () => ({ part, uses: [] })).uses?.push(rest);
    }

    const items = [...wanted].map(([key, { part, uses: inner }]) => {
      const value = this.rebuild(part.value, inner, [...names, part]);
      if (shape.tuple) return value;
      // Only a computed `__proto__` is an ordinary property.
      const quoted = key === '__proto__' ? '["__proto__"]' : JSON.stringify(key);
      const entry = `${quoted}: ${value}`;
      const conditions = [
        ...(part.defined ? [this.#parameter(part.defined)] : []),
        ...(part.nullMeans === 'absent' ? [`${value} !== null`] : []),
      ];
      return conditions.length > 0 ? `...(${conditions.join(' && ')} && { ${entry} })` : entry;
    });
    let whole = shape.tuple ? `[${items.join(', ')}]` : `{ ${items.join(', ')} }`;
    if (isWhole && !shape.tuple) whole = this.#respelled(whole, shape, wanted);
    return shape.present ? `(${this.#parameter(shape.present)} ? ${whole} : null)` : whole;
  }

  /** JavaScript for a row that answers to its columns' other spellings, besides its `keys`. */
  #respelled(object: string, shape: Shape, keys: ReadonlyMap<string, unknown>): string {
    this.#spellings ??= new Spellings(possibleProperties(this.readers()));
    const found = this.#spellings.of(shape.parts);
    const aliases = shape.parts.flatMap((part, index) =>
      (isColumnOf(shape, part) ? (found[index] ?? []) : [])
        .filter(alias => !keys.has(alias))
        .map(alias => `${JSON.stringify(alias)}: ${aliasDescriptor(alias, part.property)}`),
    );
    return aliases.length > 0
      ? `Object.defineProperties(${object}, { ${aliases.join(', ')} })`
      : object;
  }

  #parameter(column: Expression): string {
    const position = getOrInsert(this.#positions, column.sql, () => this.columns.push(column) - 1);
    return `__column${position}`;
  }
}

function namesOf(data: Data): Original['names'] {
  return data.kind === 'expression' && data.column ? [data.column] : [];
}

/** Nothing when the use is of the object itself, as with `o.constructor`. */
function lookUp(
  shape: Shape,
  use: NeededPart,
  mayGrow: boolean,
): { key: string; part?: Part; rest: NeededPart } | undefined {
  const [key = '', ...path] = use.path;
  const part = mayGrow
    ? findPart(shape, key, use.fn)
    : attempt(() => partNamed(shape, key, use.node, use.fn));
  return part instanceof Untranslatable ? undefined : { key, part, rest: { ...use, path } };
}
