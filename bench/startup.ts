// How long a new process takes to import the package, and to rank the airports, against targets.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { readOptions } from './harness/options.js';
import { printTable, type Row } from './harness/table.js';
import { median } from './harness/timing.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const AIRPORTS = 'node_modules/vega-datasets/data/flights-airport.csv';
const ROUNDS = 21;

interface Start {
  readonly name: string;
  args(threads: number | undefined): string[];
  readonly output: RegExp;
  /** The median must be under this many milliseconds. */
  target?(bare: number): number;
}

const evaluate = (code: string) => (): string[] => ['--input-type=module', '-e', code];

const BARE: Start = { name: 'bare Node', args: evaluate('console.log(typeof Object)'), output: /^function/ };
const STARTS: Record<string, Start> = {
  import: {
    name: 'import',
    args: evaluate("import { createContext } from 'shuffless'; console.log(typeof createContext)"),
    output: /^function/,
    target: (bare) => bare + 100,
  },
  airports: {
    name: 'airports',
    args: (threads) => [
      ...['dist/cli/main.js', 'pagerank', AIRPORTS, '--weight', 'count'],
      ...(threads === undefined ? [] : ['--threads', String(threads)]),
    ],
    output: /ATL.*\nORD.*\nDFW/,
    target: () => 400,
  },
};

const { chosen, scale, threads } = readOptions(STARTS);

function milliseconds({ args, output }: Start): number {
  const start = performance.now();
  const printed = execFileSync(process.execPath, args(threads), { cwd: ROOT, encoding: 'utf8' });
  const taken = performance.now() - start;
  assert.match(printed, output);
  return taken;
}

const starts = [BARE, ...chosen];
// The cases take turns, so that a change of load touches all alike. The first round only fills the file cache.
const rounds = Array.from({ length: 1 + Math.ceil(ROUNDS * scale) }, () => starts.map(milliseconds)).slice(1);
const times = starts.map((_, i) => rounds.map((round) => round[i]));
const medians = times.map(median);

const rows = starts.map(({ name, target }, i): Row => {
  const row = {
    case: name,
    'median ms': medians[i],
    'best ms': Math.min(...times[i]),
    'over bare ms': medians[i] - medians[0],
  };
  if (!target || scale < 1) return row;
  const limit = target(medians[0]);
  if (medians[i] >= limit) process.exitCode = 1;
  return { ...row, 'target ms': limit, result: medians[i] < limit ? 'met' : 'MISSED' };
});
printTable(`Start-up, from ${rounds.length} runs of each`, rows);
