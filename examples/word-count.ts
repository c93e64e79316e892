// Counts the words of a text file, and prints the ten commonest.
//
//   npx tsx examples/word-count.ts
import { join } from 'node:path';
import { Spark, SparkMaster, type OrderedQuery } from 'typespark';

export interface WordCount {
  word: string;
  count: number;
}

// A `file:` path must be on the cluster's machines, so with LIVY_URL the server has to be this one.
export const sampleText = `file:${join(import.meta.dirname, 'data/lighthouse.txt')}`;

/** Letters of any alphabet, with apostrophes between them. */
const WORD = /\p{L}+(?:'\p{L}+)*/gu;

/** The words in a file, a folder or a glob, commonest first. */
export function countWords(spark: Spark, path: string): OrderedQuery<WordCount> {
  return spark.read
    .text(path)
    .selectMany(line => line.toLowerCase().match(WORD))
    .groupBy(word => word)
    .select(g => ({ word: g.key, count: g.count() }))
    .orderByDescending(w => w.count)
    .thenBy(w => w.word);
}

if (process.argv[1] === import.meta.filename) {
  await using spark = await Spark.connect(process.env.LIVY_URL ?? SparkMaster.local(), 'Words');
  await countWords(spark, sampleText).take(10).show();
}
