// One run of a contender, in a process of its own. Its arguments are: NAME FILE numbers|strings OUTPUT THREADS
// TOLERANCE ROUNDS. It prints "version TEXT" once started, "loaded SECONDS", and "ranked SECONDS". Then it reads a line:
// on "again" it ranks once more, and on "write" it writes lines of id and rank to OUTPUT, and ends.
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { killTree, peakOfTree } from './process-tree.js';

/** A first call that took longer is not followed by a second. */
const AGAIN_SECONDS = 3;

export interface Run {
  version: string;
  load?: number;
  /** The seconds of the first call, and of the second if there was one. */
  readonly calls: number[];
  /** Up to the end of the first call, or to the cap. */
  peakBytes: number;
  capped: boolean;
}

/** `capSeconds` limits the loading and the first call together. */
export async function runOnce([command, ...args]: string[], threads: number, capSeconds: number): Promise<Run> {
  const child = spawn(command, args, { env: { ...process.env, OMP_NUM_THREADS: String(threads) } });
  const ended = new Promise((resolve) =>
    child.on('error', resolve).on('close', (code, signal) => resolve(signal ?? code)),
  );
  const run: Run = { version: '', calls: [], peakBytes: 0, capped: false };
  const [pid, errors]: [number, Buffer[]] = [child.pid ?? Number.NaN, []];
  child.stderr.on('data', (piece: Buffer) => errors.push(piece));
  const stop = (): void => {
    [run.capped, run.peakBytes] = [true, peakOfTree(pid)];
    killTree(pid);
  };
  let timer: NodeJS.Timeout | undefined;
  for await (const line of createInterface(child.stdout)) {
    const [, event, value] = /^(\w+) (.*)/.exec(line) ?? [];
    if (event === 'version') [run.version, timer] = [value, setTimeout(stop, 1000 * capSeconds)];
    if (event === 'loaded') run.load = Number(value);
    if (event !== 'ranked' || run.capped) continue;
    clearTimeout(timer);
    const isFirst = run.calls.push(Number(value)) === 1;
    if (isFirst) run.peakBytes = peakOfTree(pid);
    child.stdin.write(isFirst && Number(value) < AGAIN_SECONDS ? 'again\n' : 'write\n');
  }
  clearTimeout(timer);
  const status = await ended;
  if (status === 0 || run.capped) return run;
  throw new Error(`It ended with ${status}\n${Buffer.concat(errors).toString().slice(-2000)}`);
}
