import { expect } from 'chai';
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
