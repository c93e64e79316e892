import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { Spark, t, udf, type ConnectOptions } from 'typespark';
import { expectEveryTypeToSurvive } from '../../support/every-type.js';
import { faithful, livyProxy } from '../../support/livy-proxy.js';
import { deleteSession, freshName, livyUrl, python } from '../../support/own-livy.js';
import { rejection } from '../../support/rejection.js';
import { scratchFolder } from '../../support/scratch.js';

describe('executors with neither Node nor pyarrow', () => {
  const name = freshName();
  const folder = scratchFolder();
  const uploads: string[] = [];
  let proxy: Awaited<ReturnType<typeof livyProxy>>;
  let spark: Spark;

  async function attach(options: ConnectOptions = {}) {
    const { username, password } = new URL(await livyUrl());
    const url = Object.assign(new URL(proxy.url), { username, password }).href;
    return Spark.connect(url, name, { reuse: true, ...options });
  }

  /** Changes the environment of the Python workers that start from now on. */
  const setOnExecutors = (variable: string, value: string) =>
    python(name, `sc.environment[${JSON.stringify(variable)}] = ${JSON.stringify(value)}`);

  const whichNode = udf(() => process.execPath, t.string);
  const nodesOf = (session: Spark) =>
    session.sql`select * from range(0, 4, 1, 4)`
      .select(() => whichNode())
      .distinct()
      .toArray();

  before(async () => {
    proxy = await livyProxy(await livyUrl(), (request, forward) => {
      const upload = /filename="(typespark-[^"]+)"/.exec(request.body.toString('latin1', 0, 500));
      if (upload) uploads.push(upload[1]);
      return faithful(request, forward);
    });
    writeFileSync(join(folder, 'pyarrow.py'), 'raise ImportError("hidden")');
    spark = await attach();
    await setOnExecutors('PYTHONPATH', folder);
    await setOnExecutors('PATH', folder);
  });

  after(async () => {
    await spark?.close();
    await deleteSession(name);
    await proxy?.[Symbol.asyncDispose]();
  });

  it('are sent this Node once, and unpack it for tasks that run at the same time', async () => {
    const [node, ...others] = await nodesOf(spark);
    expect(node).to.match(/typespark-node-.*\.unpacked$/);
    expect(others).to.deep.equal([]);

    await using later = await attach();
    expect(await nodesOf(later)).to.deep.equal([node]);
    expect(uploads.filter(upload => upload.startsWith('typespark-node-'))).not.to.have.length(0);
    expect(uploads).to.deep.equal([...new Set(uploads)]);
  });

  it('are sent this Node in statements where there is no `upload-file`', async () => {
    const forget = `
import sys
for module in [m for n, m in sys.modules.items() if n.endswith('.rows.uploads')]:
    context = sys.modules[module.__name__.replace('rows.uploads', 'session.dispatch')]._context
    module.remove(context, [name for name in context.uploads() if name.startswith('typespark-node-')])
    context._stores.clear()
    for path in context.upload_folder.glob('typespark-node-*'): path.unlink()`;
    await python(name, forget);
    const { interfere } = proxy;
    proxy.interfere = (request, forward) =>
      request.path.endsWith('/upload-file') ? { status: 404 } : forward();
    proxy.received.length = 0;
    try {
      await using later = await attach();
      expect(await nodesOf(later)).to.have.length(1);
    } finally {
      proxy.interfere = interfere;
    }
    const parts = proxy.received.filter(({ body }) =>
      body.subarray(0, 400).includes('typespark-node-'),
    );
    expect(parts.filter(({ path }) => path.endsWith('/statements')).length).to.be.above(10);
  });

  it('give the same results', async () => {
    const plan = await spark.sql`select 1`.select(() => whichNode()).explain();
    expect(plan).to.include('ExistingRDD').and.not.include('MapInArrow');
    await expectEveryTypeToSurvive(spark);
  });

  it('give two branches the same result of a function', async () => {
    const noise = udf(() => Math.random(), t.double);
    const keys = spark.sql`select * from range(0, 4, 1, 2)`.select(() => noise());
    expect(await keys.intersect(keys.where(key => key >= 0)).count()).to.equal(4);
  });

  it('stop early for `take`, and report what a function throws', async () => {
    const rows = spark.sql<{ id: number }>`select id from range(0, 400000, 1, 1)`;
    const seventh = udf((id: number) => id % 7 === 6, t.boolean);
    const found = rows.where(row => seventh(row.id)).select(row => row.id);
    expect(await found.take(2).toArray()).to.deep.equal([6, 13]);

    const digits = rows.select(row => row.id.toString(row.id));
    expect((await rejection(digits.toArray(), 'FUNCTION_FAILED')).message).to.include('radix');
  });

  it('upload each version of the code once, whatever values it captures', async () => {
    const one = spark.sql<{ id: number }>`select 1 as id`;
    const plus = (amount: number) => {
      const add = udf((id: number) => id + amount, t.double);
      return one.sum(row => add(row.id));
    };
    const before = uploads.length;
    expect([await plus(1), await plus(2)]).to.deep.equal([2, 3]);
    expect(uploads).to.have.length(before + 1);

    const add = udf((id: number) => id - 5, t.double);
    expect(await one.sum(row => add(row.id))).to.equal(-4);
    expect(uploads).to.have.length(before + 2);
  });

  it('say what to install when Node may not be shipped', async () => {
    await using manual = await attach({ autoDistribute: false, bundlePath: folder });
    const { message } = await rejection(nodesOf(manual), 'NODE_NOT_FOUND');
    expect(message).to.include('Install Node 20').and.include('TYPESPARK_NODE');
  });

  it('pass over a Node on the PATH that is too old', async () => {
    mkdirSync(join(folder, 'old'));
    writeFileSync(join(folder, 'old/node'), '#!/bin/sh\necho v16.20.0');
    chmodSync(join(folder, 'old/node'), 0o755);
    await setOnExecutors('PATH', join(folder, 'old'));
    expect((await nodesOf(spark))[0]).to.match(/\.unpacked$/);
  });

  it('run the Node that TYPESPARK_NODE names, or none', async () => {
    await setOnExecutors('TYPESPARK_NODE', process.execPath);
    expect(await nodesOf(spark)).to.deep.equal([process.execPath]);

    await setOnExecutors('TYPESPARK_NODE', join(folder, 'old/node'));
    const { message } = await rejection(nodesOf(spark), 'NODE_NOT_FOUND');
    expect(message).to.include('TYPESPARK_NODE is set').and.include('16.20.0, which is too old');
  });
});
