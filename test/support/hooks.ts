import fc from 'fast-check';
import { closeDeltaSpark } from './lakehouse.js';
import { QUICK_JVM } from './quick-jvm.js';
import { closeSharedSpark } from './shared-spark.js';

// Every run tries the same cases unless it is told otherwise.
fc.configureGlobal({ seed: Number(process.env.PROPERTY_SEED ?? 1) });

// The built-in servers that tests start show Apache Livy's races, so that every test meets them.
process.env.TYPESPARK_SERVER_RACES ??= '1';

process.env.SPARK_SUBMIT_OPTS ??= QUICK_JVM.join(' ');

export const mochaHooks = { afterAll: [closeDeltaSpark, closeSharedSpark] };
