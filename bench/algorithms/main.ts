// Each graph algorithm beside graphology and igraph. README.md says what is timed.
import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { createContext, readGraph } from 'shuffless';
import { readOptions } from '../harness/options.js';
import { python } from '../harness/python.js';
import { figure, printTable, type Row } from '../harness/table.js';
import { median } from '../harness/timing.js';
import { ALGORITHMS, type Algorithm, SOURCE, TOLERANCE } from './cases.js';
import { type Input, rmatInput } from './input.js';
import { CAP_SECONDS, type Outcome, runPeer } from './peer.js';

const EDGES = 4_000_000;
const RUNS = 5;
const ENOUGH_MS = 2000;

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

const PEERS: Record<string, () => Promise<string[]>> = {
  graphology: async () => [process.execPath, pathOf('graphology-peer.js')],
  igraph: async () => [await python('peers'), pathOf('../../algorithms/igraph_peer.py')],
};

interface Ours {
  readonly algorithm: Algorithm;
  readonly loadMs: number;
  readonly firstMs: number;
  readonly laterMs: number;
  readonly answer: number[];
}

/** In a new context, so that the first call finds no cached view and no compiled kernel. */
async function measure(algorithm: Algorithm, input: Input, threads: number | undefined): Promise<Ours> {
  const sc = createContext({ threads });
  const loading = performance.now();
  const graph = await readGraph<number>(sc, input.path, algorithm.read);
  const loadMs = performance.now() - loading;
  const call = async (): Promise<{ ms: number; answer: number[] }> => {
    const start = performance.now();
    const [pairs] = await Promise.all((await algorithm.run(graph)).map((result) => result.collect()));
    const ms = performance.now() - start;
    const answer = new Array<number>(input.order).fill(Number.NaN);
    for (const [id, value] of pairs) answer[id] = value === Infinity ? -1 : value;
    return { ms, answer };
  };
  const { ms: firstMs, answer } = await call();
  const times: number[] = [];
  while (times.length < RUNS && times.reduce((sum, ms) => sum + ms, 0) < ENOUGH_MS) {
    const later = await call();
    assert.deepEqual(later.answer, answer, `${algorithm.name} gave another answer when called again`);
    times.push(later.ms);
  }
  await sc.close();
  if (algorithm.expected) algorithm.check(answer, algorithm.expected(input));
  return { algorithm, loadMs, firstMs, laterMs: median(times), answer };
}

function verdictOn({ algorithm, answer }: Ours, theirs: number[] | undefined): string {
  if (algorithm.expected) return 'another definition';
  if (!theirs) return 'none in time';
  try {
    algorithm.check(answer, theirs);
    return 'same';
  } catch (error) {
    process.exitCode = 1;
    return `DIFFERENT: ${(error as Error).message}`;
  }
}

function compared(ours: Ours, { times, capped, failure, answer }: Outcome): Row {
  const algorithm = ours.algorithm.name;
  if (failure) return { algorithm, ms: '', 'over our first': '', 'over our later': '', answer: `failed: ${failure}` };
  const ms = capped ? 1000 * CAP_SECONDS : median(times);
  const cell = (value: number): string | number => (capped ? `more than ${figure(value)}` : value);
  const ratios = { 'over our first': cell(ms / ours.firstMs), 'over our later': cell(ms / ours.laterMs) };
  return { algorithm, ms: cell(ms), ...ratios, answer: verdictOn(ours, answer) };
}

const libraries = ['shuffless', ...Object.keys(PEERS)];
const names = ALGORITHMS.map(({ name }) => name);
const { scale, threads, chosen } = readOptions(
  Object.fromEntries([...names, ...libraries].map((name) => [name, name])),
);
const among = (all: string[]): string[] =>
  all.some((name) => chosen.includes(name)) ? all.filter((name) => chosen.includes(name)) : all;

const generating = createContext({ threads });
const input = await rmatInput(generating, Math.ceil(EDGES * scale));
await generating.close();

const results: Ours[] = [];
for (const algorithm of ALGORITHMS) {
  if (among(names).includes(algorithm.name)) results.push(await measure(algorithm, input, threads));
}
printTable(
  `shuffless, on R-MAT with ${figure(input.order)} vertices and ${figure(input.sources.length)} edges`,
  results.map(({ algorithm, loadMs, firstMs, laterMs }) => ({
    algorithm: algorithm.name,
    'loading ms': loadMs,
    'first call ms': firstMs,
    'later calls ms': laterMs,
  })),
);

const hubs = results.find(({ algorithm }) => algorithm.name === 'hits')?.answer ?? [1];
const request = {
  path: input.path,
  names: among(names),
  source: SOURCE,
  tolerance: TOLERANCE,
  largestHub: hubs.reduce((a, b) => Math.max(a, b)),
  runs: RUNS,
  enoughMs: ENOUGH_MS,
};
for (const peer of among(libraries).filter((name) => name in PEERS)) {
  const { loadMs, outcomes } = await runPeer(await PEERS[peer](), request);
  const rows = results.flatMap((ours) => {
    const outcome = outcomes.get(ours.algorithm.name);
    return outcome ? [compared(ours, outcome)] : [];
  });
  if (rows.length > 0) printTable(`${peer}, which loaded the graph in ${figure(loadMs)} ms`, rows);
}
