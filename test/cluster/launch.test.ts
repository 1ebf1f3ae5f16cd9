// spark-submit is a shell script of the test's here. test/spark has the same failures from the real one.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { type SubmitOptions, submit } from '../../dist/cluster/launch/submit.js';
import { ROOT } from '../run-node.js';
import { closedMaster, silentMaster } from './ports.js';

const temp = mkdtempSync(join(tmpdir(), 'shuffless launch '));
afterAll(() => rmSync(temp, { recursive: true }));

const NEVER = new Promise<never>(() => {});
const WITH_CHILD = 'sleep 300 & echo $$ $!; wait';
/** `dd` fills 1 GB and blocks. The system takes a while to free that, and no pipe of ours closes to tell when. */
const WITH_SLOW_CHILD = `mkfifo "$0.pipe"; dd if=/dev/zero of="$0.pipe" bs=1000000000 >/dev/null 2>&1 &
  exec 3<"$0.pipe"; head -c 1 <&3 >/dev/null; echo $$ $!; wait`;

function sparkThatRuns(script: string) {
  const home = mkdtempSync(join(temp, 'spark-'));
  mkdirSync(join(home, 'bin'));
  writeFileSync(join(home, 'bin/spark-submit'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return { SPARK_HOME: home, PATH: process.env.PATH };
}

async function linesOf(options: Omit<SubmitOptions, 'script'>) {
  const lines: string[] = [];
  await (await submit({ script: 'job.py', ...options, onLine: (line) => lines.push(line) })).exited;
  return lines;
}

/** A process that is dead, but that nobody has waited for yet, does not count. */
function running(pids: string) {
  return (pids.match(/\d+/g) ?? []).filter((pid) => {
    try {
      if (process.platform !== 'linux') return process.kill(Number(pid), 0);
      return !readFileSync(`/proc/${pid}/stat`, 'utf8').includes(') Z ');
    } catch {
      return false;
    }
  });
}

describe('finding Spark', () => {
  test('SPARK_HOME comes before the PATH', async () => {
    const PATH = join(sparkThatRuns('echo path').SPARK_HOME, 'bin');
    expect(await linesOf({ env: { ...sparkThatRuns('echo home'), PATH } })).toEqual(['home']);
    expect(await linesOf({ env: { PATH: `${temp}:${PATH}` } })).toEqual(['path']);
  });

  test('without one, the error says how to install it', async () => {
    await expect(linesOf({ env: { PATH: temp } })).rejects.toThrow(/not on the PATH.*pip install pyspark/);
    await expect(linesOf({ env: { SPARK_HOME: temp } })).rejects.toThrow(`SPARK_HOME is ${temp}, which has no bin`);
  });
});

test('properties and arguments stay text', async () => {
  const text = `a b; $(echo c) "d" 'e' * = \\`;
  const env = sparkThatRuns(`printf '%s\\n' "$@"`);
  const lines = await linesOf({ env, master: 'local[2]', conf: { text, 'spark.ui.enabled': true }, args: [text] });
  expect(lines.slice(0, 4)).toEqual(['--master', 'local[2]', '--conf', 'spark.ui.enabled=true']);
  expect(lines.slice(-4)).toEqual(['--conf', `text=${text}`, 'job.py', text]);
});

test('the driver listens on loopback only if the cluster is there', async () => {
  const env = sparkThatRuns('echo "at $SPARK_LOCAL_IP"');
  expect(await linesOf({ env, master: 'local-cluster[2,1,2048]' })).toEqual(['at 127.0.0.1']);
  expect(await linesOf({ env, master: 'yarn' })).toEqual(['at ']);
});

describe('a failed start', () => {
  const start = async (script: string, master?: string, timeoutMs?: number) =>
    (await submit({ script: 'job.py', master, env: sparkThatRuns(script) })).started(NEVER, timeoutMs);

  test('shows the end of the log, without stack frames', async () => {
    const error = await start(`seq 100; printf '\\tat org.Main.run(Main.java:1)\\n'; exit 3`).catch((each) => each);
    expect(error.message).toMatch(/^Spark stopped with status 3 as it started\n.*log:\n81\n[\d\n]+100$/);
  });

  test('names a known cause', async () => {
    await expect(start('echo JAVA_HOME is not set >&2; exit 1')).rejects.toThrow(/^Spark needs Java.*Install Java 17/);
  });

  test('names a master whose port is closed, or that has none', async () => {
    const master = await closedMaster();
    await expect(start('', master)).rejects.toThrow(`${master} does not answer (ECONNREFUSED). Check that`);
    await expect(start('', 'spark://127.0.0.1')).rejects.toThrow('needs a host and a port');
  });

  test('gives up on a master that stays silent', async () => {
    const { master, close } = await silentMaster();
    await expect(start('sleep 300', master, 200).finally(close)).rejects.toThrow(/did not start in 0.2 s.*master runs/);
  });
});

describe('no process is left', () => {
  test.each([
    ['a child', WITH_CHILD],
    ['a child that is slow to die', WITH_SLOW_CHILD],
  ])('by close, of %s', async (_, script) => {
    let pids = '';
    const spark = await submit({ script: 'job.py', env: sparkThatRuns(script), onLine: (line) => (pids = line) });
    await expect.poll(() => running(pids), { timeout: 60_000 }).toHaveLength(2);
    await spark.close();
    expect(running(pids)).toEqual([]);
  });

  test.each(['SIGINT', 'SIGKILL', 'its end'] as const)('by a program that meets %s', async (end) => {
    const program = `const { submit } = await import('./dist/cluster/launch/submit.js');
      const spark = await submit({ script: 'job.py', onLine: console.log });
      process.stdin.on('end', () => spark.keepAlive(false)).resume();`;
    const parent = spawn(process.execPath, ['--input-type=module', '-e', program], {
      cwd: ROOT,
      env: sparkThatRuns(WITH_CHILD),
    });
    const pids = String(await once(parent.stdout, 'data'));
    expect(running(pids)).toHaveLength(2);
    if (end === 'its end') parent.stdin.end();
    else parent.kill(end);
    await expect.poll(() => running(pids), { timeout: 60_000 }).toEqual([]);
  });
});
