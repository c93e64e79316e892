import { readdirSync } from 'node:fs';
import { expect } from 'chai';
import { startServer, type BuiltInServer } from '../../../runtime/local/server/start-server.js';
import { scratchFolder } from '../../support/scratch.js';
import { LivyApi } from '../../support/server/livy-api.js';

describe('the built-in server with Hive', () => {
  const cwd = scratchFolder();
  let server: BuiltInServer;

  async function inNewServer(code: string) {
    server = await startServer({ master: 'local[1]', cwd });
    const livy = new LivyApi(server.url);
    const session = await livy.open({ conf: { 'spark.sql.catalogImplementation': 'hive' } });
    return livy.printed(session, code);
  }
  after(() => server.close());

  it('keeps a table for the next program, in the working directory', async function () {
    this.timeout(300_000);
    await inNewServer('spark.range(3).write.saveAsTable("kept")');
    await server.close();
    expect(await inNewServer('spark.table("kept").count()')).to.equal('3');
    expect(readdirSync(cwd)).to.have.members(['metastore_db', 'spark-warehouse']);
  });
});
