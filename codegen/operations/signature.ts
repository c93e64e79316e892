import type { CapturedRegExp } from '../capture/captured.js';
import type { Expression } from '../expression/expression.js';
import type { Callback, Operand, Settings } from '../expression/operand.js';
import { jsTypeOf, types, type DataType } from '../types/data-type.js';
import { capturedExpression } from './captured-expression.js';
import { convert } from './convert.js';

/**
 * A built-in function, or a method whose receiver is the first operand. It gives nothing when the
 * operands do not fit it.
 */
export type BuiltIn = (operands: readonly Operand[], settings: Settings) => Expression | undefined;

export type BuiltIns = Readonly<Record<string, BuiltIn>>;

/** Reads one operand, or gives nothing when it does not fit. */
export type Parameter<T> = (
  operand: Operand | undefined,
  settings: Settings,
) => { readonly value: T } | undefined;

/** A built-in that takes these parameters. Its body gets the settings after them. */
export function takes<const Values extends readonly unknown[]>(
  parameters: { readonly [Index in keyof Values]: Parameter<Values[Index]> },
  body: NoInfer<(...values: [...Values, Settings]) => Expression | undefined>,
): BuiltIn {
  return (operands, settings) => {
    const read = parameters.map((parameter, index) => parameter(operands[index], settings));
    if (operands.length > read.length || read.includes(undefined)) return undefined;
    return body(...(read.map(fit => fit?.value) as unknown as Values), settings);
  };
}

/** A function of one parameter. It ignores what follows, as in `list.filter(Boolean)`. */
export function takesOne<T>(parameter: Parameter<T>, body: (value: T) => Expression): BuiltIn {
  return ([operand], settings) => {
    const fit = parameter(operand, settings);
    return fit && body(fit.value);
  };
}

/** A built-in that takes any number of one parameter. */
export function takesMany<T>(
  parameter: Parameter<T>,
  body: (values: T[], settings: Settings) => Expression | undefined,
): BuiltIn {
  return (operands, settings) => {
    const read = operands.map(operand => parameter(operand, settings));
    if (!read.every(fit => fit !== undefined)) return undefined;
    return body(
      read.map(fit => fit.value),
      settings,
    );
  };
}

/** The first of several forms that fits. */
export function overloads(...forms: BuiltIn[]): BuiltIn {
  return (operands, settings) =>
    forms.reduce<Expression | undefined>(
      (result, form) => result ?? form(operands, settings),
      undefined,
    );
}

/** A table's entry, which `constructor` and the other inherited names are not. */
export function entryOf<T>(table: Readonly<Record<string, T>>, name: string): T | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

export const anything: Parameter<Expression> = (operand, settings) => {
  if (operand?.kind === 'expression') return { value: operand };
  if (operand?.kind !== 'constant' || operand.value.kind === 'regexp') return undefined;
  return { value: capturedExpression(operand.value, settings) };
};

/** A value that JavaScript sees as it sees this type. A bare null is given the type. */
function typed(type: DataType): Parameter<Expression> {
  return operand => {
    if (operand?.kind !== 'expression') return undefined;
    if (operand.type.kind !== 'null' && jsTypeOf(operand.type) !== jsTypeOf(type)) return undefined;
    const needsType = operand.type.kind === 'null' || operand.type.kind === 'decimalString';
    return { value: needsType ? convert(operand, type) : operand };
  };
}

export const text = typed(types.string);
export const number = typed(types.double);
export const date = typed(types.timestamp);

export const array: Parameter<Expression> = (operand, settings) => {
  const fit = anything(operand, settings);
  return fit?.value.type.kind === 'array' ? fit : undefined;
};

export const callback: Parameter<Callback> = operand =>
  operand?.kind === 'callback' ? { value: operand } : undefined;

export const regExp: Parameter<CapturedRegExp> = operand =>
  operand?.kind === 'constant' && operand.value.kind === 'regexp'
    ? { value: operand.value }
    : undefined;

/** A parameter that may be left out. A bare null is `undefined`, and so counts as left out. */
export function optional<T>(parameter: Parameter<T>): Parameter<T | undefined> {
  return (operand, settings) =>
    !operand || (operand.kind === 'expression' && operand.type.kind === 'null')
      ? { value: undefined }
      : parameter(operand, settings);
}

export const position = optional(number);
