import { t, type Schema } from 'typespark';

export type WideRow = { id: number } & Record<string, unknown>;

export interface WideTable {
  schema: Schema<WideRow>;
  /** In order of `id`, which counts from 0. */
  rows: WideRow[];
}

/** A kind of column: its type, and a value of that type for each whole number. */
type Kind = [type: Schema<unknown>, value: (n: number) => unknown];

const DAY = 86_400_000;
const TEXTS = ['plain', 'a, b', 'say "hi"', 'Zoë 한글 😀', "it's", 'back\\slash', 'x; y'];

/** What every format can hold, CSV too. */
const FLAT: Record<string, Kind> = {
  name: [t.string, n => `${TEXTS[n % TEXTS.length]} ${n}`],
  count: [t.int, n => (n % 2 ? -n : n) * 37],
  ratio: [t.double, n => n + 0.25],
  active: [t.boolean, n => n % 3 === 0],
  serial: [t.long, n => 2 ** 40 + n],
  day: [t.date, n => new Date((19_000 + n) * DAY)],
  price: [t.decimal(12, 2), n => (n * 100 + 25) / 100],
  seenAt: [t.timestamp, n => new Date(1_700_000_000_123 + n * 3_601_000)],
};

const NESTED: Record<string, Kind> = {
  tags: [t.array(t.string), n => TEXTS.slice(0, 1 + (n % 3))],
  home: [t.object({ city: t.string, floor: t.int }), n => ({ city: `city ${n}`, floor: n % 9 })],
};

/**
 * A table of mixed types, as wide as real ones are. After `id`, its columns take each kind in turn
 * and are named for their kind and position: `name1`, `count2`, `ratio3` and so on. Every third
 * column has nulls, though never in the first row. With `nested`, arrays and structs are among them.
 */
export function wideTable({ columns = 64, rows = 5, nested = false } = {}): WideTable {
  const kinds = Object.entries(nested ? { ...FLAT, ...NESTED } : FLAT);
  const fields = Array.from({ length: columns - 1 }, (_, index) => {
    const [kind, [type, value]] = kinds[index % kinds.length] as [string, Kind];
    const position = index + 1;
    const nullable = position % 3 === 0;
    return {
      name: `${kind}${position}`,
      type: nullable ? type.nullable() : type,
      valueIn: (id: number) =>
        nullable && id > 0 && (id + position) % 2 === 0 ? null : value(id + position),
    };
  });
  const types = Object.fromEntries(fields.map(({ name, type }) => [name, type]));
  return {
    schema: t.object({ id: t.int, ...types }),
    rows: Array.from({ length: rows }, (_, id) => ({
      id,
      ...Object.fromEntries(fields.map(({ name, valueIn }) => [name, valueIn(id)])),
    })),
  };
}

/** A lambda that gives an object, in which `value` is the source code of each named property. */
export function forEachColumn<Argument>(
  parameters: string,
  names: readonly string[],
  value: (name: string) => string,
): (argument: Argument) => WideRow {
  const properties = names.map(name => `${name}: ${value(name)}`);
  return new Function(`return (${parameters}) => ({ ${properties.join(', ')} })`)() as never;
}
