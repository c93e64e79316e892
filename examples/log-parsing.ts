// Parses a web server's log, in the Common Log Format, and sums up each hour's traffic. Lines that
// do not parse are reported, so that none is lost unseen.
//
//   npx tsx examples/log-parsing.ts
import { join } from 'node:path';
import { dates, Spark, SparkMaster, type OrderedQuery, type Query } from 'typespark';

export interface Hit {
  client: string;
  at: Date;
  method: string;
  path: string;
  status: number;
  bytes: number;
}

export interface Traffic {
  hour: Date;
  hits: number;
  clients: number;
  serverErrors: number;
  bytes: number;
}

// A `file:` path must be on the cluster's machines, so with LIVY_URL the server has to be this one.
export const sampleLog = `file:${join(import.meta.dirname, 'data/access-log.txt')}`;

// 192.0.2.10 - - [31/Mar/2025:23:15:02 +0000] "GET /index.html HTTP/1.1" 200 5120
const LINE = /^(\S+) \S+ \S+ \[([^\]]+)\] "([A-Z]+) ([^ ?]+)\S* [^"]+" (\d{3}) (\d+|-)$/;

/** An ordinary function, which can be tested without Spark. In a query it becomes SQL. */
export function parseLine(line: string): Hit | null {
  const match = LINE.exec(line);
  if (!match) return null;
  const [, client = '', time, method = '', path = '', status, size] = match;
  const at = dates.parse(time, 'dd/MMM/yyyy:HH:mm:ss Z');
  if (!at) return null;
  const bytes = size === '-' ? 0 : Number(size);
  return { client, at, method, path, status: Number(status), bytes };
}

export function readLog(spark: Spark, path: string): { hits: Query<Hit>; rejected: Query<string> } {
  const lines = spark.read.text(path).where(line => line !== '');
  return {
    hits: lines.select(parseLine).where(hit => hit !== null),
    rejected: lines.where(line => parseLine(line) === null),
  };
}

/** Hours are in UTC, whatever offset a line was logged with. */
export function hourlyTraffic(hits: Query<Hit>): OrderedQuery<Traffic> {
  return hits
    .groupBy(hit => dates.startOf(hit.at, 'hour'))
    .select(g => ({
      hour: g.key,
      hits: g.count(),
      clients: g.countDistinct(hit => hit.client),
      serverErrors: g.count(hit => hit.status >= 500),
      bytes: g.sum(hit => hit.bytes),
    }))
    .orderBy(traffic => traffic.hour);
}

if (process.argv[1] === import.meta.filename) {
  await using spark = await Spark.connect(process.env.LIVY_URL ?? SparkMaster.local(), 'Logs');
  const { hits, rejected } = readLog(spark, sampleLog);
  await hourlyTraffic(hits).show();
  for await (const line of rejected.pull()) console.log(`Not understood: ${line}`);
}
