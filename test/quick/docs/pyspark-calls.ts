import { pages } from '../../support/doc-samples.js';

const page = pages.find(({ path }) => path === 'docs/pyspark.md')?.text ?? '';
const tables = page.matchAll(/^\| PySpark \| typespark \|\n.*\n((?:\|.*\n)+)/gm);

/** Each row of "Coming from PySpark" that maps a call, with the code that starts its second cell. */
export const pysparkCalls = [...tables]
  .flatMap(([, rows = '']) => rows.trimEnd().split('\n'))
  .map(row => {
    const [, theirs = '', ours = ''] = row.split(/(?<!\\)\|/).map(cell => cell.trim());
    const [, , code] = /^(`+)(.+?)(?<!`)\1(?!`)/.exec(ours) ?? [];
    if (code === undefined) throw new Error(`This row has no code to compile: ${row}`);
    return { theirs, code: code.replaceAll('\\|', '|') };
  });
