import { accessSync, constants, realpathSync, statSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';

const INSTALL = 'Run `pip install pyspark`, or set SPARK_HOME to the folder of an installed Spark';

/** A program, and the environment that it needs. */
export interface SparkSubmit {
  readonly command: string;
  readonly env: NodeJS.ProcessEnv;
}

/** The `spark-submit` of SPARK_HOME, or else of the PATH. */
export function findSparkSubmit(env: NodeJS.ProcessEnv): SparkSubmit {
  if (process.platform === 'win32') throw new Error('The Spark back end needs Linux or macOS. On Windows, use WSL');
  if (env.SPARK_HOME) {
    const command = resolve(env.SPARK_HOME, 'bin', 'spark-submit');
    if (isProgram(command)) return { command, env };
    throw new Error(`Spark was not found: SPARK_HOME is ${env.SPARK_HOME}, which has no bin/spark-submit. ${INSTALL}`);
  }
  const folders = (env.PATH ?? '').split(delimiter).filter((folder) => folder !== '');
  const found = folders.map((folder) => resolve(folder, 'spark-submit')).find(isProgram);
  if (!found) throw new Error(`Spark was not found: spark-submit is not on the PATH. ${INSTALL}`);
  const command = realpathSync(found);
  // pip's spark-submit asks a Python where Spark is, and only the one beside it knows.
  const python = join(dirname(command), 'python3');
  const isChosen = env.PYSPARK_DRIVER_PYTHON || env.PYSPARK_PYTHON;
  return { command, env: isChosen || !isProgram(python) ? env : { ...env, PYSPARK_DRIVER_PYTHON: python } };
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
