// The Python that development needs. Each file of requirements/ is a named set of pinned packages. All sets go into
// one environment, .venv, when first asked for, so a large package that several of them name is installed once.
//
//   const path = await python('conformance');            in a script or a test
//   node scripts/python.mjs conformance script.py ...    in a shell; with no script, it prints the path
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { lock } from 'proper-lockfile';

const REQUIREMENTS = fileURLToPath(new URL('requirements', import.meta.url));
const ENVIRONMENT = fileURLToPath(new URL('../.venv', import.meta.url));
const ON_WINDOWS = process.platform === 'win32';
const PYTHON = join(ENVIRONMENT, ON_WINDOWS ? 'Scripts/python.exe' : 'bin/python');
const LOCK = { stale: 60_000, retries: { retries: 1800, minTimeout: 1000, maxTimeout: 1000 } };

/**
 * The path of a Python that has the packages of requirements/SET.txt. `SHUFFLESS_PYTHON_SET` (in capitals) or
 * `SHUFFLESS_PYTHON` may name a ready one instead.
 * @param {string} set
 * @returns {Promise<string>}
 */
export async function python(set) {
  const ready = process.env[`SHUFFLESS_PYTHON_${set.toUpperCase()}`] || process.env.SHUFFLESS_PYTHON;
  if (ready) return ready;
  const pins = pinsOf(set).join('\n');
  const stamp = join(ENVIRONMENT, `${set}.installed`);
  const isInstalled = () => existsSync(PYTHON) && existsSync(stamp) && readFileSync(stamp, 'utf8') === pins;
  if (isInstalled()) return PYTHON;
  checkSetsAgree();
  mkdirSync(ENVIRONMENT, { recursive: true });
  const release = await lock(ENVIRONMENT, { ...LOCK, lockfilePath: join(ENVIRONMENT, 'installing') });
  try {
    if (!isInstalled()) {
      await install(set);
      writeFileSync(stamp, pins);
    }
  } finally {
    await release();
  }
  return PYTHON;
}

function pinsOf(set) {
  const lines = readFileSync(join(REQUIREMENTS, `${set}.txt`), 'utf8').split(/\r?\n/);
  return lines.filter((line) => line.trim() !== '' && !line.startsWith('#'));
}

/** Otherwise one set would replace the packages of another, which would still count as installed. */
function checkSetsAgree() {
  const seen = new Map();
  for (const set of readdirSync(REQUIREMENTS).map((file) => basename(file, '.txt'))) {
    for (const pin of pinsOf(set)) {
      const [name, version] = pin.toLowerCase().replaceAll('_', '-').split('==');
      if (!version) throw new Error(`The set ${set} has "${pin}", which is not name==version`);
      const other = seen.get(name) ?? { set, version };
      if (other.version !== version) throw new Error(`The sets ${other.set} and ${set} pin ${name} differently`);
      seen.set(name, other);
    }
  }
}

async function install(set) {
  console.error(`Installing the Python packages for ${set}`);
  const isWhole = existsSync(PYTHON) && readdirSync(ENVIRONMENT).some((name) => name.endsWith('.installed'));
  if (!isWhole) await mustRun(ON_WINDOWS ? 'python' : 'python3', ['-m', 'venv', ENVIRONMENT]);
  const flags = ['--quiet', '--disable-pip-version-check', '--no-compile'];
  await mustRun(PYTHON, ['-m', 'pip', 'install', ...flags, '-r', join(REQUIREMENTS, `${set}.txt`)]);
}

async function statusOf(command, args, stdio) {
  const [status] = await once(spawn(command, args, { stdio }), 'exit');
  return status ?? 1;
}

/** Standard output is the caller's, so all that the command says goes to standard error. */
async function mustRun(command, args) {
  if ((await statusOf(command, args, ['ignore', 2, 2])) !== 0) throw new Error(`Failed: ${command} ${args.join(' ')}`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [set, ...args] = process.argv.slice(2);
  if (args.length === 0) console.log(await python(set));
  else process.exitCode = await statusOf(await python(set), args, 'inherit');
}
