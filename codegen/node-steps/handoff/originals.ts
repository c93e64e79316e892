import type { Expression } from '../../expressions/ir/expression.js';
import { knownShape } from '../../expressions/translate/shape.js';
import type { Data, Part } from '../../expressions/translate/value.js';

/** A value that Spark has, and that a result from Node may turn out to hold unchanged. */
export interface Original {
  /** The column that it is, or is a field of. */
  readonly input: Expression;
  /** The properties that lead to it from there. */
  readonly path: readonly string[];
  readonly value: Expression;
  /** The columns and fields that it is known by, outermost first. None, if it is a result itself. */
  readonly names: readonly Pick<Part, 'name' | 'property' | 'fromColumn'>[];
}

/** Every column of some data, and every field of those that are structs. */
export function originalsIn(data: Data, names: Original['names'] = []): Original[] {
  if (data.kind === 'shape') {
    return data.parts.flatMap(part => originalsIn(part.value, [...names, part]));
  }
  const within = (original: Original): Original[] => [
    original,
    ...(knownShape(original.value)?.parts ?? []).flatMap(part =>
      part.value.kind === 'expression'
        ? within({
            input: data,
            path: [...original.path, part.property],
            value: part.value,
            names: [...original.names, part],
          })
        : [],
    ),
  ];
  return within({ input: data, path: [], value: data, names });
}
