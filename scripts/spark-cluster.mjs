// A real standalone Spark cluster on loopback, for tests and benchmarks: a master and two workers of one core.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { SparkProcess, submit } from '../dist/cluster/launch/submit.js';
import { python } from './python.mjs';

const HOST = '127.0.0.1';
const WORKERS = 2;
const FIND_HOME = 'import importlib.util as u; print(u.find_spec("pyspark").submodule_search_locations[0])';
/** The daemons do little, so they get the compiler and the collector that start soonest. Their web pages cannot be turned off. */
const DAEMON_OPTIONS = '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Dspark.master.rest.enabled=false';

/**
 * Installs PySpark if need be, and starts the cluster. It ends with `stop`, or else with this process.
 * A driver needs `env` in its environment. With `conf`, each application writes a file of JSON lines to `eventLogs`.
 * Executors run in `workDir`/worker-N/APPLICATION/EXECUTOR.
 * @returns {Promise<{ master: string, conf: Record<string, string>, env: Record<string, string>, eventLogs: string, workDir: string, stop(): Promise<void> }>}
 */
export async function startCluster() {
  const interpreter = await python('spark');
  const home = execFileSync(interpreter, ['-c', FIND_HOME], { encoding: 'utf8' }).trim();
  const env = { SPARK_HOME: home, PYSPARK_PYTHON: interpreter, SPARK_LOCAL_IP: HOST };
  const workDir = mkdtempSync(join(tmpdir(), 'shuffless-cluster-'));
  const eventLogs = join(workDir, 'events');
  mkdirSync(eventLogs);
  const daemons = [];

  function startDaemon(name, args, sign) {
    let onLine;
    const ready = new Promise((resolve) => {
      onLine = (line) => sign.test(line) && resolve(sign.exec(line)[1]);
    });
    const ports = ['--host', HOST, '--port', '0', '--webui-port', '0'];
    const daemon = new SparkProcess(
      join(home, 'bin/spark-class'),
      [`org.apache.spark.deploy.${name}`, ...ports, ...args],
      {
        env: { ...process.env, ...env, SPARK_DAEMON_JAVA_OPTS: DAEMON_OPTIONS, SPARK_LOCAL_DIRS: workDir },
        onLine,
      },
    );
    daemons.push(daemon);
    return daemon.started(ready);
  }

  function startWorker(master, index) {
    const args = ['--cores', '1', '--memory', '4g', '--work-dir', join(workDir, `worker-${index}`), master];
    return startDaemon('worker.Worker', args, /Successfully registered with master (\S+)/);
  }

  async function stop() {
    await Promise.all(daemons.map((daemon) => daemon.close()));
    rmSync(workDir, { recursive: true, force: true, maxRetries: 3 });
  }

  try {
    const master = await startDaemon('master.Master', [], /Starting Spark master at (\S+)/);
    await Promise.all(Array.from({ length: WORKERS }, (_, index) => startWorker(master, index)));
    return { master, conf: confFor(eventLogs), env, eventLogs, workDir, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** Runs a Python script to its end, with the options of `submit`. */
export async function runScript(options) {
  const spark = await submit(options);
  if ((await spark.exited) !== 0) throw spark.failure(`${options.script} failed`);
}

function confFor(eventLogs) {
  return {
    'spark.driver.host': HOST,
    'spark.eventLog.enabled': 'true',
    'spark.eventLog.dir': pathToFileURL(eventLogs).href,
    'spark.eventLog.compress': 'false',
    'spark.eventLog.rolling.enabled': 'false',
  };
}
