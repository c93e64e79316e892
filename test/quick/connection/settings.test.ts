import { expect } from 'chai';
import {
  withDeltaJars,
  withDeltaSettings,
} from '../../../runtime/connection/livy-session/delta.js';
import {
  checkableSettings,
  overruled,
  requestedFields,
} from '../../../runtime/connection/livy-session/session-settings.js';

describe('settings that a server overrules', () => {
  const fields = requestedFields({
    hive: true,
    config: { 'spark.a': 1, 'spark.b': true, 'spark.c': 'x', 'spark.jars': 'a.jar', 'livy.x': 1 },
  });

  it('are looked for among those that nothing adds to', () => {
    expect(checkableSettings(fields)).to.eql([
      'spark.sql.catalogImplementation',
      'spark.a',
      'spark.b',
      'spark.c',
    ]);
  });

  it('do not include a warehouse whose path Spark only wrote out in full', () => {
    const key = 'spark.sql.warehouse.dir';
    const differences = (asked: string, actual: string) =>
      overruled(requestedFields({ config: { [key]: asked } }), { [key]: actual });
    for (const [asked, actual] of [
      ['/x', 'file:/x'],
      ['file:///x/', 'file:/x'],
      ['/a b', 'file:/a%20b'],
      ['/x', 'hdfs://namenode:8020/x'],
      ['tables', 'file:/home/etl/tables'],
    ]) {
      expect(differences(asked, actual), asked).to.eql([]);
    }
    expect(differences('/x', 'file:/y')).to.have.length(1);
  });

  it('are each named, with Hive in the terms of the option', () => {
    const actual = {
      'spark.sql.catalogImplementation': 'in-memory',
      'spark.a': '2',
      'spark.b': 'true',
      'spark.c': null,
    };
    const [hive, ...others] = overruled(fields, actual);
    expect(hive).to.match(/^Hive support is off, despite `hive: true`/);
    expect(others).to.eql(['spark.a is "2", not "1".', 'spark.c is not set, not "x".']);
  });
});

describe('`delta: true`', () => {
  it("adds its extension to the user's, and leaves their catalog and their jars", async () => {
    const config = { 'spark.sql.extensions': 'a.B', 'spark.sql.catalog.spark_catalog': 'c.D' };
    expect(withDeltaSettings({ config }).config).to.eql({
      ...config,
      'spark.sql.extensions': 'a.B,io.delta.sql.DeltaSparkSessionExtension',
    });
    const own = { jars: ['lib/delta-spark_2.12-3.2.0.jar'] };
    expect(await withDeltaJars(own, new AbortController().signal)).to.equal(own);
  });
});
