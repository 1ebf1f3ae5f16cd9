import { findSparkSubmit } from './find-spark.js';
import { CHECK_MASTER, isOnThisMachine, reachMaster } from './master.js';
import { Supervised, type SupervisedOptions } from './supervised.js';

const START_MS = 120_000;
const LOOPBACK = '127.0.0.1';

/** Lines of Spark's log that tell why it could not start, and what to do then. */
const DIAGNOSES: readonly (readonly [sign: RegExp, advice: string])[] = [
  [
    /JAVA_HOME is not set|bin\/java: No such file|Unable to locate a Java Runtime/,
    'Spark needs Java, which was not found. Install Java 17 or later, and put it on the PATH or set JAVA_HOME to it',
  ],
  [/UnsupportedClassVersionError/, 'This Java is too old for Spark. Set JAVA_HOME to Java 17 or later'],
  [/Cannot run program "[^"]*python/, 'Spark needs Python 3, which was not found. Install it, or set PYSPARK_PYTHON'],
  [/All masters are unresponsive/, `The Spark master does not answer. ${CHECK_MASTER}`],
  [
    /Master must either be|Could not parse Master URL/,
    'Spark does not know this kind of master. Use spark://HOST:PORT, yarn, k8s://URL or local[*]',
  ],
];

export interface SubmitOptions extends SupervisedOptions {
  /** The path of a Python script, and its arguments. */
  readonly script: string;
  readonly args?: readonly string[];
  /** The default is that of Spark's own configuration. */
  readonly master?: string;
  /** Spark's properties. They reach it as they are. */
  readonly conf?: Readonly<Record<string, string | number | boolean>>;
}

/**
 * Starts a script through `spark-submit`. Rejects, saying what to do, if there is no Spark or the master's port is
 * closed. Spark gives the script no standard input and mixes its output into the log, so talk to it over a socket.
 */
export async function submit(options: SubmitOptions): Promise<SparkProcess> {
  const { script, args = [], master, conf, onLine } = options;
  const { command, env } = findSparkSubmit(options.env ?? process.env);
  if (master !== undefined) await reachMaster(master);
  const properties = { 'spark.ui.enabled': false, 'spark.ui.showConsoleProgress': false, ...conf };
  const flags = Object.entries(properties).flatMap(([key, value]) => ['--conf', `${key}=${value}`]);
  if (master !== undefined) flags.unshift('--master', master);
  const address = master !== undefined && isOnThisMachine(master) ? { SPARK_LOCAL_IP: LOOPBACK } : {};
  return new SparkProcess(command, [...flags, script, ...args], { env: { ...address, ...env }, onLine });
}

/** A running `spark-submit`. SHUFFLESS_DEBUG shows its log, which is otherwise kept for errors. */
export class SparkProcess extends Supervised {
  private readonly advice: Set<string>;

  constructor(command: string, args: readonly string[], { env, onLine }: SupervisedOptions) {
    const advice = new Set<string>();
    const listen = (line: string): void => {
      if (process.env.SHUFFLESS_DEBUG) console.error(line);
      for (const [sign, text] of DIAGNOSES) if (sign.test(line)) advice.add(text);
      onLine?.(line);
    };
    super(command, args, { env, onLine: listen });
    this.advice = advice;
  }

  /** An error with the end of Spark's log. It says `what` happened, unless the log shows a known cause. */
  failure(what: string): Error {
    const [cause = what] = this.advice;
    const message = this.tail === '' ? cause : `${cause}\nThe end of Spark's log:\n${this.tail}`;
    return Object.assign(new Error(message), { code: 'ERR_SPARK_STOPPED' });
  }

  /** Waits for `ready`, the script's sign that it has a SparkContext. If that fails, Spark exits or time runs out, it closes Spark and rejects. */
  async started<T>(ready: Promise<T>, timeoutMs: number = START_MS): Promise<T> {
    let timer: NodeJS.Timeout | undefined;
    const stopped = new Promise<never>((_, reject) => {
      const late = `Spark did not start in ${timeoutMs / 1000} s: its master may not answer. ${CHECK_MASTER}`;
      timer = setTimeout(() => reject(new Error(late)), timeoutMs);
      void this.exited.then((status) => reject(new Error(`Spark stopped with status ${status} as it started`)));
    });
    try {
      return await Promise.race([ready, stopped]);
    } catch (error) {
      await this.close();
      throw this.failure(error instanceof Error ? error.message : String(error));
    } finally {
      clearTimeout(timer);
    }
  }
}
