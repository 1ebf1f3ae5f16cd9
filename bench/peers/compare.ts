// Lets contenders take turns on each input, checks every answer, and prints a table for each input.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { readOptions } from '../harness/options.js';
import { checkRanks, definition, distance } from '../harness/plain-page-rank.js';
import { figure, printMachine, printTable } from '../harness/table.js';
import { ROUNDS } from '../spark/contenders.js';
import { textbookRanks } from '../spark/expected.js';
import { type Contender, type Contenders, nodeCommand } from './contender.js';
import { edgesOf, fileOf, INPUTS, type Input } from './inputs.js';
import { type Entry, rowsOf } from './rows.js';
import { type Run, runOnce } from './run.js';

const TOLERANCE = 1e-9;
/** A change below the tolerance leaves the ranks within 0.85 / 0.15 times that of the limit. */
const ALLOWED = 6 * TOLERANCE;
const CAP_SECONDS = 40;
const RUNS = 3;
/** A contender that takes longer to load and rank runs once. */
const SLOW_SECONDS = 5;

interface Job {
  readonly title: string;
  readonly rounds: number;
  readonly ranks: Float64Array;
}

/** The limit of the ranks, and the plain rounds that reach the tolerance. */
function converged(input: Input): Job {
  const { start, round } = definition(() => edgesOf(input), input.order);
  let [ranks, rounds] = [start, 1];
  for (let change = 1; change >= TOLERANCE / 50; ) {
    const next = round(ranks);
    [change, ranks] = [distance(ranks, next), next];
    if (change >= TOLERANCE) rounds++;
  }
  return { title: `PageRank to a change of ${TOLERANCE} (${rounds} plain rounds)`, rounds, ranks };
}

function textbook(input: Input): Job {
  const ranks = textbookRanks(() => edgesOf(input), input.order, ROUNDS);
  return { title: `${ROUNDS} rounds of the textbook loop`, rounds: ROUNDS, ranks };
}

function readRanks(path: string, order: number, numbers: Input['numbers']): Float64Array {
  const ranks = new Float64Array(order);
  for (const [, id, rank] of readFileSync(path, 'utf8').matchAll(/(.*)\t(.*)/g))
    ranks[numbers?.get(id) ?? Number(id)] = Number(rank);
  return ranks;
}

async function checkedRun(contender: Contender, input: Input, job: Job, cores: number): Promise<Run> {
  const { threads = cores, capSeconds = CAP_SECONDS, needsNumbers, twin } = contender;
  const numbers = needsNumbers ? undefined : input.numbers;
  const folder = mkdtempSync(join(tmpdir(), 'shuffless-peer-'));
  const output = join(folder, 'ranks');
  try {
    const file = [fileOf(input, numbers !== undefined), numbers ? 'strings' : 'numbers'];
    const command = [...(await contender.prepare()), ...file, output, ...[threads, TOLERANCE, job.rounds].map(String)];
    const run = await runOnce(command, threads, capSeconds);
    if (run.capped) return run;
    const expected = twin?.(() => edgesOf(input), input.order, job.rounds) ?? job.ranks;
    checkRanks(readRanks(output, input.order, numbers), expected, ALLOWED);
    return run;
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

async function race(contenders: Contender[], input: Input, job: Job, threads: number, turns: number): Promise<void> {
  const entries = contenders.map(({ title, capSeconds = CAP_SECONDS }): Entry => ({ title, capSeconds, runs: [] }));
  const isSlow = ({ capped, load = 0, calls }: Run): boolean => capped || load + calls[0] > SLOW_SECONDS;
  for (let turn = 0; turn < turns; turn++) {
    for (const [i, entry] of entries.entries()) {
      if (entry.failed || (i > 0 && entry.runs.some(isSlow))) continue;
      try {
        entry.runs.push(await checkedRun(contenders[i], input, job, threads));
      } catch (error) {
        console.error(`${entry.title} failed on ${input.title}: ${error}`);
        [entry.failed, process.exitCode] = [true, 1];
      }
    }
  }
  const size = `${figure(input.order)} vertices, ${figure(input.sources.length)} edges`;
  printTable(`${input.title}, ${size}: ${job.title}`, rowsOf(entries));
}

/** Runs shuffless beside `peers`, and its textbook loop beside `textbookPeers`, as far as the command line names them. */
export async function compare(peers: Contenders, textbookPeers: Contenders = {}): Promise<void> {
  const everyPeer = { ...peers, ...textbookPeers };
  const { named, scale, threads = availableParallelism() } = readOptions<unknown>({ ...INPUTS, ...everyPeer });
  const chosen = <T>(some: Readonly<Record<string, T>>, kind: object): T[] =>
    Object.keys(some)
      .filter((name) => named.includes(name) || !named.some((each) => each in kind))
      .map((name) => some[name]);
  const ours = (name: string): Contender => ({ title: 'shuffless', prepare: async () => nodeCommand(name) });
  const [rankers, loopers] = [chosen(peers, everyPeer), chosen(textbookPeers, everyPeer)];
  const turns = scale < 0.1 ? 1 : RUNS;
  printMachine(threads);
  for (const [i, make] of chosen(INPUTS, INPUTS).entries()) {
    if (i > 0 && rankers.length === 0) break;
    const input = await make(scale);
    if (rankers.length > 0) await race([ours('shuffless'), ...rankers], input, converged(input), threads, turns);
    if (i > 0 || loopers.length === 0) continue;
    const loops = [ours('textbook'), ...loopers].map((each) => ({ ...each, needsNumbers: true }));
    await race(loops, input, textbook(input), threads, turns);
  }
}
