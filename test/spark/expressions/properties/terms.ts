import fc from 'fast-check';
import { approximateForms, forms, leaves, type Type } from './grammar.js';

/** A form from the grammar, with a term in each of its holes. */
export interface Term {
  readonly type: Type;
  readonly form: string;
  readonly children: readonly Term[];
}

const HOLE = new RegExp(`<(${Object.keys(leaves).join('|')})>`, 'g');

export function sourceOf({ form, children }: Term): string {
  let next = 0;
  return form.replace(HOLE, (_, __, offset: number) => {
    const source = sourceOf(children[next++]);
    const isReceiver = /^\d/.test(source) && form[form.indexOf('>', offset) + 1] === '.';
    return isReceiver ? `(${source})` : source;
  });
}

export const isApproximate = (term: Term): boolean => approximateForms.includes(term.form);

function filled(type: Type, form: string, depth: number): fc.Arbitrary<Term> {
  const holes = [...form.matchAll(HOLE)].map(([, inner]) => termOf(inner as Type, depth - 1));
  return fc.tuple(...holes).map(children => ({ type, form, children }));
}

function termOf(type: Type, depth: number): fc.Arbitrary<Term> {
  const leaf = fc.constantFrom(...leaves[type]).map(form => ({ type, form, children: [] }));
  if (depth <= 0 || forms[type].length === 0) return leaf;
  return fc.oneof(
    leaf,
    fc.constantFrom(...forms[type]).chain(form => filled(type, form, depth)),
  );
}

/** `count` terms, with the forms of the grammar taking turns at the top. */
export function generateTerms(seed: number, count: number, depth: number): Term[] {
  const tops = [
    ...Object.entries(forms).flatMap(([type, list]) =>
      list.map(form => filled(type as Type, form, depth)),
    ),
    ...approximateForms.map(form => filled('number', form, depth)),
  ];
  const numRuns = Math.ceil(count / tops.length);
  return fc
    .sample(fc.tuple(...tops), { seed, numRuns, unbiased: true })
    .flat()
    .slice(0, count);
}

/** Terms that are one step simpler: each part alone, and the whole with a part cut down. */
export function simplerThan(term: Term): Term[] {
  const values = term.children.filter(child => forms[child.type].length > 0);
  return [...values, ...cutDown(term)];
}

function cutDown(term: Term): Term[] {
  return term.children.flatMap((child, index) => {
    if (child.children.length === 0) return [];
    const leaf = { type: child.type, form: leaves[child.type][0], children: [] };
    const alike = child.children.filter(inner => inner.type === child.type);
    return [leaf, ...alike, ...cutDown(child)].map(simpler => ({
      ...term,
      children: term.children.with(index, simpler),
    }));
  });
}
