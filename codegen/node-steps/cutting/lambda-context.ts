import type { CapturedFunction } from '../../analysis/captured.js';
import type { TextRange } from '../../errors/typespark-error.js';
import type { Settings } from '../../expressions/ir/operand.js';
import { attempt, decline, Untranslatable } from '../../expressions/ir/untranslatable.js';
import type { Translation, UserSql } from '../../expressions/translate/scope.js';
import type { Data } from '../../expressions/translate/value.js';
import type { NodePart } from '../handoff/node-part.js';

/** A part of a lambda on its way to Node, with the reason. */
export interface Handoff extends NodePart {
  /** The function that it was cut from, and which stretch of its source. */
  readonly lambda: CapturedFunction | undefined;
  readonly range: TextRange | undefined;
  readonly reason: Untranslatable;
}

/** The one seam between SQL and Node: it takes what does not translate and gives its result. */
export type ToNode = (handoff: Handoff) => Data;

export interface LambdaContext {
  readonly translation: Translation;
  readonly toNode: ToNode;
}

/** Enough for any lambda that a person writes, and an end to helpers that fan out without limit. */
const MOST_NODES = 100_000;

const NO_USER_SQL: UserSql = { describe: () => decline('`expr`'), once: () => decline('`expr`') };

export function newTranslation(settings: Settings, userSql = NO_USER_SQL): Translation {
  return { settings, stack: [], inlined: [], budget: MOST_NODES, callbackDepth: 0, userSql };
}

/** Tries a translation. If it declines, what it inlined on the way was not inlined after all. */
export function trySql<T>(translation: Translation, translate: () => T): T | Untranslatable {
  const { inlined, budget } = translation;
  const count = inlined.length;
  const result = attempt(translate);
  if (result instanceof Untranslatable) {
    inlined.length = count;
    translation.budget = budget;
  }
  return result;
}
