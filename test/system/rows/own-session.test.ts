import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { Spark } from 'typespark';
import { Application } from '../../../runtime/livy/application.js';
import { list } from '../../../runtime/livy/list-applications.js';
import { LivyClient } from '../../../runtime/livy/livy-client.js';
import { runStatement } from '../../../runtime/livy/run-statement.js';
import { LivySession } from '../../../runtime/livy/session.js';
import { startServer, type BuiltInServer } from '../../../runtime/local/server/start-server.js';
import { rejection } from '../../support/rejection.js';
import { savedFolder } from '../../support/saved-files.js';

const WITHOUT_PYARROW_AND_NOISY = `
import base64, sys
sys.modules["pyarrow"] = None
encode = base64.b64encode
def noisy(data):
    print('{"data": "", "done": true}')
    print("UserWarning: this driver is noisy", file=sys.stderr)
    noisy.calls += 1
    return encode(data)
noisy.calls = 0
base64.b64encode = noisy
`;

describe('rows in a session with Hive, ANSI mode and a time zone', () => {
  const config = { 'spark.sql.ansi.enabled': 'true', 'spark.sql.session.timeZone': 'Asia/Kolkata' };
  const rows = [1, 2, 3].map(id => ({ id, placedAt: new Date(id), region: `r${id}` }));
  const parent = savedFolder({ 'program/notes.txt': 'kept' });
  let server: BuiltInServer;
  let spark: Spark;

  const connect = () => Spark.connect(server.url, 'rows', { hive: true, config });
  before(async () => {
    server = await startServer({ master: 'local[1]', cwd: join(parent, 'program') });
    spark = await connect();
  });
  after(async () => {
    await spark.close();
    await server.close();
  });

  async function python(code: string): Promise<string> {
    const client = new LivyClient(server.url);
    const [info] = await list(client, 'sessions', undefined);
    const session = new LivySession(await Application.of(client, 'sessions', info, undefined));
    const output = await runStatement(session, code, {});
    expect(output.status, output.evalue).to.equal('ok');
    return output.data['text/plain'];
  }

  it('are the same from a driver that has no pyarrow and prints warnings during a fetch', async () => {
    await python(WITHOUT_PYARROW_AND_NOISY);
    expect(
      await spark
        .push(rows)
        .repartition(2)
        .orderBy(o => o.id)
        .toArray(),
    ).to.deep.equal(rows);
    expect(Number(await python('print(noisy.calls)'))).to.be.above(0);
  });

  it('are written before close() ends, and are in their table in the next session', async () => {
    await spark.push([{ other: true }]).writeTable('orders');
    void spark
      .push(rows.slice(0, 2))
      .writeTable('orders')
      .partitionBy(o => o.region)
      .overwrite();
    await spark.close();

    spark = await connect();
    const orders = spark.read.table<(typeof rows)[number]>('orders');
    await rejection(orders.writeTable('orders').overwrite(), 'UNSAFE_OVERWRITE');
    await spark.push(rows.slice(2)).writeTable('orders').append();
    expect(await orders.orderBy(o => o.id).toArray()).to.deep.equal(rows);
  });

  it("can be added to and replaced in a table in Hive's own format, which it keeps", async () => {
    await spark.sql`create table legacy (placed_at timestamp, id int)
      partitioned by (region string) stored as parquet tblproperties ('team' = 'data')`.toArray();
    await spark.push(rows).writeTable('legacy').append();
    const legacy = spark.read.table<(typeof rows)[number]>('legacy');
    await rejection(legacy.writeTable('legacy').overwrite(), 'UNSAFE_OVERWRITE');
    expect(await legacy.orderBy(o => o.id).toArray()).to.deep.equal(rows);

    const [first] = rows;
    const sameColumns = spark.sql`select timestamp'2024-01-01 00:00:00Z' placed_at, 7 id, 'x' region`;
    await sameColumns.writeTable('legacy').overwrite();
    expect(await legacy.select(o => o.id).toArray()).to.deep.equal([7]);
    await spark
      .push([{ ...first, extra: true }])
      .writeTable('legacy')
      .overwrite();
    expect(await spark.read.table('legacy').toArray()).to.deep.equal([{ ...first, extra: true }]);
    const definition = spark.sql<{ createtabStmt: string }>`show create table legacy as serde`;
    expect((await definition.single()).createtabStmt).to.match(
      /PARTITIONED BY \(region.*ParquetHiveSerDe.*'team' = 'data'/s,
    );
  });

  it('keep a time that names a partition of JSON', async () => {
    const row = { id: 1, placedAt: new Date('2024-01-31T23:00:00Z') };
    await spark
      .push([row])
      .writeJson('times')
      .partitionBy(o => o.placedAt);
    expect(await spark.read.json('times').toArray()).to.deep.equal([row]);
  });

  it("do not replace the server's working directory, or a folder above it", async () => {
    for (const path of ['.', parent]) {
      await rejection(spark.push(rows).writeJson(path).overwrite(), 'UNSAFE_OVERWRITE');
    }
    expect(readdirSync(join(parent, 'program'))).to.include('notes.txt');
  });
});
