import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { hourlyTraffic, parseLine, readLog, sampleLog } from '../../../examples/log-parsing.js';
import { expectOnlySql } from '../../support/only-sql.js';
import { sharedSpark } from '../../support/shared-spark.js';

describe('examples/log-parsing.ts', () => {
  let log: ReturnType<typeof readLog>;
  before(async () => {
    log = readLog(await sharedSpark(), sampleLog);
  });

  it('parses each line in SQL as it does in Node', async () => {
    const lines = readFileSync('examples/data/access-log.txt', 'utf8').split('\n');
    const hits = await log.hits.toArray();
    expect(hits).to.have.deep.members(lines.map(parseLine).filter(hit => hit !== null));
    expect(hits).to.deep.include({
      client: '203.0.113.42',
      at: new Date('2025-03-31T23:59:59Z'),
      method: 'GET',
      path: '/search',
      status: 200,
      bytes: 2048,
    });
    await expectOnlySql(log.hits);
  });

  it('sums up each hour of UTC', async () => {
    expect(await hourlyTraffic(log.hits).toArray()).to.deep.equal([
      { hour: new Date('2025-03-31T23:00Z'), hits: 4, clients: 3, serverErrors: 1, bytes: 7480 },
      { hour: new Date('2025-04-01T00:00Z'), hits: 3, clients: 3, serverErrors: 0, bytes: 1273 },
      { hour: new Date('2025-04-01T01:00Z'), hits: 2, clients: 1, serverErrors: 1, bytes: 5120 },
    ]);
  });

  it('rejects a line that is cut short, and a day that does not exist', async () => {
    expect(await log.rejected.toArray()).to.have.members([
      '192.0.2.10 - - [01/Apr/2025:00:41:19 +0000] "GET /index.ht',
      '192.0.2.10 - - [31/Apr/2025:00:42:00 +0000] "GET /index.html HTTP/1.1" 200 5120',
    ]);
  });
});
