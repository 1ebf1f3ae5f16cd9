// What a user meets around the back end: the command line, a start that fails, and shipped packages.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, inject, test } from 'vitest';
import { shuffless } from '../cli/shuffless.js';
import { closedMaster } from '../cluster/ports.js';
import { ROOT, runNode } from '../run-node.js';

const { master, conf, eventLogs, workDir } = inject('spark');
const temp = mkdtempSync(join(tmpdir(), 'shuffless-launch-'));
afterAll(() => rmSync(temp, { recursive: true }));

const FLIGHTS = 'node_modules/vega-datasets/data/flights-airport.csv';
const RANK = ['pagerank', FLIGHTS, '--weight', 'count', '--iterations', '2', '--format', 'csv'];
const flagsOf = (properties: Record<string, string>) =>
  Object.entries(properties).flatMap(([key, value]) => ['--spark-conf', `${key}=${value}`]);

test('--spark prints what threads print, and nothing else; --spark-conf reaches Spark as text', async () => {
  const name = `a b; $(echo c) "d" 'e' = f`;
  // A job that waits half a minute for its executors, as it may on a slow machine, would rightly print a warning.
  const flags = flagsOf({ ...conf, 'spark.app.name': name, 'spark.starvation.timeout': '300s' });
  const onSpark = await shuffless([...RANK, '--spark', master, ...flags]);
  expect(onSpark).toEqual({ ...(await shuffless(RANK)), status: 0 });
  const logs = readdirSync(eventLogs).map((log) => readFileSync(join(eventLogs, log), 'utf8'));
  expect(logs.filter((log) => log.includes(`"App Name":${JSON.stringify(name)}`))).toHaveLength(1);
});

describe('a failure says what to do', () => {
  async function failure(flags: string[], env: Record<string, string> = {}) {
    const { status, stdout, stderr } = await shuffless([...RANK, '--spark', ...flags], { env });
    expect([status, stdout]).toEqual([1, '']);
    return stderr;
  }

  test('no Spark', async () => {
    expect(await failure([master], { SPARK_HOME: '', PATH: temp })).toMatch(/^error: Spark was not found.*pip install/);
  });

  test('no Java', async () => {
    expect(await failure([master], { JAVA_HOME: temp })).toMatch(
      /^error: Spark needs Java.*Install Java 17.*\nThe end of Spark.s log:\n.*java/,
    );
  });

  test('no master', async () => {
    expect(await failure([await closedMaster()])).toMatch(/^error: The Spark master .* does not answer.*Check that/);
  });

  test('an unknown kind of master', async () => {
    expect(await failure(['nonsense'])).toMatch(/^error: Spark does not know this kind of master. Use spark:/);
  });
});

test("executors use the shipped copy of a closure's package", async () => {
  const installed = join(temp, 'node_modules/whereabouts');
  mkdirSync(installed, { recursive: true });
  writeFileSync(join(installed, 'package.json'), '{ "type": "module", "exports": "./main.js" }');
  writeFileSync(join(installed, 'main.js'), 'export const where = () => import.meta.filename;');
  writeFileSync(
    join(temp, 'main.mjs'),
    `import { where } from 'whereabouts';
    import { createContext, sparkBackend } from ${JSON.stringify(join(ROOT, 'dist/index.js'))};
    const sc = createContext({ backend: sparkBackend(${JSON.stringify({ master, conf })}) });
    console.log(await sc.range(0, 1, 1).map(() => where()).first());
    await sc.close();`,
  );
  const { stdout, stderr } = await runNode([join(temp, 'main.mjs')]);
  expect(stdout.slice(0, workDir.length), stderr).toBe(workDir);
  expect(stdout).toContain(join(installed, 'main.js'));
});
