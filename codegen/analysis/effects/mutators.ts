const MUTATORS: Partial<Record<string, RegExp>> = {
  array: /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin)$/,
  map: /^(set|delete|clear|getOrInsert\w*)$/,
  set: /^(add|delete|clear)$/,
  date: /^set[A-Z]/,
  bytes: /^(set\w*|sort|reverse|fill|copyWithin|write\w*|swap\d+)$/,
};

/** Matches the names of the built-in methods that change a captured value of this kind. */
export function mutatorsOf(kind: string): RegExp | undefined {
  return MUTATORS[kind];
}

/** Whether a method of this name changes a value of some kind. */
export function isMutator(name: string): boolean {
  return Object.values(MUTATORS).some(pattern => pattern?.test(name));
}

/** Matches the global functions that change their first argument. */
export const CHANGES_ITS_ARGUMENT =
  /^(Object\.(assign|definePropert(y|ies)|setPrototypeOf)|Reflect\.(set|(define|delete)Property))$/;
