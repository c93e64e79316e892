import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { commandOutput } from './command-output.js';
import { setting } from './setting.js';
import { describeRange, isInRange, type SparkRelease } from './spark-release.js';

export interface Python {
  readonly executable: string;
  /** 11 for Python 3.11. */
  readonly minor: number;
  /** Debian and Ubuntu ship this part of Python as a package of its own. */
  readonly canMakeEnvironments: boolean;
}

const VARIABLES = ['TYPESPARK_PYTHON', 'PYSPARK_PYTHON'];
const USUAL_NAMES = ['python3', ...[11, 12, 13, 10, 9, 8].map(n => `python3.${n}`), 'python'];
const PROBE = `
import importlib.util, json, sys
print(json.dumps({
    "executable": sys.executable,
    "minor": sys.version_info[1],
    "canMakeEnvironments": importlib.util.find_spec("ensurepip") is not None,
}))`;

/** The Python that the user named, or else the first on the path that suits this Spark. */
export async function findPython(spark: SparkRelease, env: NodeJS.ProcessEnv): Promise<Python> {
  const variable = VARIABLES.find(name => setting(env, name) !== undefined);
  const chosen = variable && setting(env, variable);
  let unsuitable: Python | undefined;
  for (const name of chosen ? [chosen] : USUAL_NAMES) {
    const python = await probe(name, env);
    if (python && isInRange(spark.python, python.minor)) return python;
    unsuitable ??= python;
  }

  const source = variable ? `${variable} (${chosen ?? ''})` : 'the PATH';
  const found = unsuitable ? `Python 3.${unsuitable.minor}` : 'no working Python 3';
  throw new TypesparkError(
    'PYTHON_NOT_FOUND',
    `${spark.name} needs Python ${describeRange(spark.python, '3.')}, but ${source} gives ` +
      `${found}. Install one (\`apt install python3 python3-venv\`, \`brew install python@3.11\`) ` +
      'and put it on the PATH or set TYPESPARK_PYTHON to it, or connect to a Livy URL, which ' +
      'needs no Python here.',
  );
}

async function probe(program: string, env: NodeJS.ProcessEnv): Promise<Python | undefined> {
  const output = await commandOutput(program, ['-I', '-c', PROBE], env);
  const report = /^\{"executable".*\}$/m.exec(output?.stdout ?? '')?.[0];
  return report === undefined ? undefined : (JSON.parse(report) as Python);
}
