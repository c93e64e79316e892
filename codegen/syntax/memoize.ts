/** Makes an analysis run once for each node, file or lambda, for as long as that is in use. */
export function memoize<Subject extends object, Result>(
  analyze: (subject: Subject) => Result,
): (subject: Subject) => Result {
  const results = new WeakMap<Subject, Result>();
  return subject => {
    if (!results.has(subject)) results.set(subject, analyze(subject));
    return results.get(subject) as Result;
  };
}
