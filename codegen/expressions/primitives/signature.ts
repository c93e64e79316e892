import type { CapturedRegExp } from '../../analysis/captured.js';
import { jsTypeOf, types, type DataType } from '../../types/data-type.js';
import { absenceOf } from '../ir/absence.js';
import type { Expression } from '../ir/expression.js';
import type { Callback, Operand, Settings } from '../ir/operand.js';
import { asMissing } from './absence.js';
import { capturedExpression } from './captured-expression.js';
import { required, unlessDefault, type Conversion } from './coerce.js';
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

/** A parameter that converts `null` and `undefined`, so that a built-in meets only missing values. */
function converting(type: DataType, conversion: Conversion): Parameter<Expression> {
  return (operand, settings) => {
    const value = typed(type)(operand, settings)?.value;
    return value && { value: required(value, value, conversion) };
  };
}

/** A parameter that may be left out. It is NULL on the rows where it takes its default. */
function optional(type: DataType, conversion: Conversion): Parameter<Expression | undefined> {
  return (operand, settings) => {
    if (!operand || isLeftOut(operand)) return { value: undefined };
    const value = typed(type)(operand, settings)?.value;
    return value && { value: unlessDefault(value, conversion) };
  };
}

function isLeftOut(operand: Operand): boolean {
  return (
    operand.kind === 'expression' &&
    operand.type.kind === 'null' &&
    absenceOf(operand).isNull === false
  );
}

export const text = converting(types.string, String);
export const number = converting(types.double, Number);
export const optionalText = optional(types.string, String);
export const optionalNumber = optional(types.double, Number);
export const position = optionalNumber;
export const date = typed(types.timestamp);

/** A string where JavaScript throws for `null` and `undefined`, in place of converting them. */
export const unconvertedText = typed(types.string);

/** A number where `null` is not 0, as between brackets: `list[null]` finds nothing. */
export const unconvertedNumber = typed(types.double);

/** What `split` cuts at. It takes `undefined` to mean that there is nothing to cut at. */
export const separator: Parameter<Expression> = (operand, settings) =>
  operand?.kind === 'expression' && absenceOf(operand).isUndefined !== false
    ? undefined
    : text(operand, settings);

export const array: Parameter<Expression> = (operand, settings) => {
  const fit = anything(operand, settings);
  return fit?.value.type.kind === 'array' ? { value: asMissing(fit.value) } : undefined;
};

export const callback: Parameter<Callback> = operand =>
  operand?.kind === 'callback' ? { value: operand } : undefined;

export const regExp: Parameter<CapturedRegExp> = operand =>
  operand?.kind === 'constant' && operand.value.kind === 'regexp'
    ? { value: operand.value }
    : undefined;
