import type { CapturedFunction } from '../../analysis/captured.js';
import type { DataType } from '../../types/data-type.js';
import type { Expression } from '../ir/expression.js';
import type { Settings } from '../ir/operand.js';
import { decline, Untranslatable } from '../ir/untranslatable.js';
import { fromCaptured } from './from-captured.js';
import type { Value } from './value.js';

/** What all the calls within one lambda share. */
export interface Translation {
  readonly settings: Settings;
  /** The functions whose bodies are being translated, outermost first. */
  readonly stack: object[];
  /** The user's functions that became SQL, in the order that each was finished. */
  readonly inlined: CapturedFunction[];
  /** How many more syntax nodes may be visited. */
  budget: number;
  /** How many callbacks of built-ins, such as that of `map`, are being translated. */
  callbackDepth: number;
  readonly userSql: UserSql;
}

/** What translating an `expr` needs of the query around it. */
export interface UserSql {
  /** Asks Spark about an expression. */
  readonly describe: (probe: SqlProbe, site: CapturedFunction) => SqlDescription;
  /** Has a value computed once for each row, however often it is used, and gives its column. */
  readonly once: (value: Expression) => Expression;
}

/** The user's SQL over columns that have the types of its values. */
export interface SqlProbe {
  readonly sql: string;
  /** The select list that makes those columns. */
  readonly columns: readonly string[];
}

export interface SqlDescription {
  readonly type: DataType;
  /** Whether the same values always give the same result, unlike `rand()`. */
  readonly isDeterministic: boolean;
}

/** One call of one function. */
export interface Frame {
  readonly translation: Translation;
  /** The captured function whose text holds this code, and whose variables it can see. */
  readonly fn: CapturedFunction;
  /** Whether only the truthiness of its result matters. */
  readonly asTest: boolean;
  /** What its variables hold here. A variable that SQL cannot follow holds the reason. */
  values: Map<Variable, Value | Untranslatable>;
}

export interface Variable {
  readonly frame: Frame;
}

/** The variables that some code can see. */
export class Scope {
  readonly #variables: ReadonlyMap<string, Variable>;

  constructor(
    readonly frame: Frame,
    names: readonly string[],
    private readonly parent?: Scope,
  ) {
    this.#variables = new Map(names.map(name => [name, { frame }]));
  }

  get settings(): Settings {
    return this.frame.translation.settings;
  }

  child(names: readonly string[]): Scope {
    return new Scope(this.frame, names, this);
  }

  /** Whether the translated code declares this variable, as opposed to capturing it. */
  declares(name: string): boolean {
    return this.#find(name) !== undefined;
  }

  read(name: string): Value {
    const variable = this.#find(name);
    if (variable) {
      const value = variable.frame.values.get(variable);
      if (value instanceof Untranslatable) throw value;
      return value ?? decline(`a use of \`${name}\` before its declaration`);
    }
    const { fn } = this.frame;
    const captured = name === 'this' ? fn.thisValue : fn.variables.get(name);
    return captured ? fromCaptured(captured) : decline(`\`${name}\`, which is not defined`);
  }

  write(name: string, value: Value | Untranslatable): void {
    const variable = this.#find(name);
    if (variable?.frame !== this.frame) decline(`a write to the outside variable \`${name}\``);
    this.frame.values.set(variable, value);
  }

  #find(name: string): Variable | undefined {
    const variable = this.#variables.get(name);
    return variable ?? (this.parent ? this.parent.#find(name) : undefined);
  }
}
