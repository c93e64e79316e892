import type { Job, View } from './job.js';

/** The SQL of a job for people: first what feeds each view that has SQL behind it, then the query. */
export function jobText({ views, sql }: Job): string {
  return [...views.flatMap(viewText), sql].join(';\n\n');
}

function viewText({ name, open, inputs = [] }: View): string[] {
  const { sql } = open.args as { readonly sql?: string };
  return [
    ...inputs.map(input => `-- The rows that go into ${name}:\n${input}`),
    ...(sql === undefined ? [] : [`-- ${name} is:\n${sql}`]),
  ];
}
