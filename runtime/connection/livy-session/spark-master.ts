import { TypesparkError } from '../../../codegen/errors/typespark-error.js';

/** A Spark master URL, to which the built-in server submits. */
export type SparkMaster =
  'local' | `local[${string}]` | `spark://${string}` | 'yarn' | `k8s://${string}`;

const MASTER =
  /^(local(\[(\*|[1-9]\d*)(, ?[1-9]\d*)?\])?|yarn|spark:\/\/[^\s/:][^\s/]*|k8s:\/\/\S+)$/;

/**
 * Where Spark runs when there is no Livy server to connect to.
 *
 * @example
 * const spark = await Spark.connect(process.env.LIVY_URL ?? SparkMaster.local(), 'Orders');
 */
export const SparkMaster = Object.freeze({
  /** This machine, on all its cores or on this many. */
  local: (cores?: number): SparkMaster => checkMaster(`local[${cores ?? '*'}]`),

  /** A standalone cluster's master. */
  standalone: (host: string, port = 7077): SparkMaster => checkMaster(`spark://${host}:${port}`),

  /** The YARN cluster that `HADOOP_CONF_DIR` describes. */
  yarn: (): SparkMaster => 'yarn',

  /** A Kubernetes API server, such as `https://kubernetes.example.com:6443`. */
  kubernetes: (url: string): SparkMaster => checkMaster(`k8s://${url.replace(/^k8s:\/\//, '')}`),
});

export function checkMaster(target: unknown): SparkMaster {
  if (typeof target === 'string' && MASTER.test(target)) return target as SparkMaster;
  // Text with an `@` is likely to be a URL with a password, less its scheme.
  const shown = String(target).includes('@') ? 'The target' : JSON.stringify(target);
  throw new TypesparkError(
    'INVALID_ARGUMENT',
    `${shown} is neither a Livy URL (http://… or https://…) nor a Spark master (local, local[4], ` +
      'spark://host:7077, yarn or k8s://…).',
  );
}
