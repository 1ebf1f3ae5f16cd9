// Runs a peer in a process of its own, which is ended if a call takes too long.
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';

export const CAP_SECONDS = 20;

/** A peer's one argument, as JSON. */
export interface Request {
  readonly path: string;
  readonly names: readonly string[];
  readonly source: number;
  /** For the L1 change of scores that sum to 1. */
  readonly tolerance: number;
  /** The largest hub score, for a peer that measures the change of scores scaled by it. */
  readonly largestHub: number;
  /** A call is repeated this often, unless its runs have taken `enoughMs`. */
  readonly runs: number;
  readonly enoughMs: number;
}

/** A line of a peer's output. It says nothing of an algorithm that it lacks. An answer has -1 for unreachable. */
export type Message =
  | { readonly event: 'loaded'; readonly ms: number }
  | { readonly event: 'started'; readonly name: string }
  | { readonly event: 'ran'; readonly name: string; readonly ms: number }
  | { readonly event: 'answered'; readonly name: string; readonly answer: number[] }
  | { readonly event: 'failed'; readonly name: string; readonly reason: string };

export interface Outcome {
  readonly times: number[];
  answer?: number[];
  capped?: boolean;
  failure?: string;
}

export interface PeerReport {
  loadMs: number;
  readonly outcomes: Map<string, Outcome>;
}

/** Gives the algorithm during which the process ended, if any. */
async function runOnce(
  [command, ...args]: string[],
  request: Request,
  report: PeerReport,
): Promise<string | undefined> {
  const child = spawn(command, [...args, JSON.stringify(request)], { stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = new Promise((resolve) =>
    child.on('error', resolve).on('close', (code, signal) => resolve(signal ?? code)),
  );
  let running: { name: string; outcome: Outcome; timer: NodeJS.Timeout } | undefined;
  for await (const line of createInterface(child.stdout)) {
    const message = JSON.parse(line) as Message;
    clearTimeout(running?.timer);
    running = undefined;
    if (message.event === 'loaded') {
      report.loadMs = message.ms;
      continue;
    }
    const { name } = message;
    const outcome = report.outcomes.get(name) ?? { times: [] };
    report.outcomes.set(name, outcome);
    if (message.event === 'ran') outcome.times.push(message.ms);
    else if (message.event === 'answered') outcome.answer = message.answer;
    else if (message.event === 'failed') outcome.failure = message.reason;
    else {
      const stop = (): void => {
        outcome.capped = child.kill('SIGKILL');
      };
      running = { name, outcome, timer: setTimeout(stop, 1000 * CAP_SECONDS) };
    }
  }
  clearTimeout(running?.timer);
  const status = await ended;
  if (!running && status !== 0) throw new Error(`${args.at(-1)} ended with ${status}`);
  if (running && !running.outcome.capped) running.outcome.failure = `ended with ${status}`;
  return running?.name;
}

export async function runPeer(command: string[], request: Request): Promise<PeerReport> {
  const report: PeerReport = { loadMs: Number.NaN, outcomes: new Map() };
  for (let { names } = request; names.length > 0; ) {
    const last = await runOnce(command, { ...request, names }, report);
    names = last === undefined ? [] : names.slice(names.indexOf(last) + 1);
  }
  return report;
}
