// A program: `supervisor.js COMMAND ARGUMENT...`. It runs the command in a process group of its own, and ends that
// group when its standard input closes. The system closes that pipe however the parent ends, even by SIGKILL.
import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';

/** Time for Spark to tell its master, finish its event log and remove its files. */
const GRACE_MS = 10_000;
const NOT_STARTED = 127;

const [command, ...args] = process.argv.slice(2);
const child = spawn(command, args, { detached: true, stdio: ['ignore', 'inherit', 'inherit'] });
let ending = false;

/** Whether the group still had a process. */
function signalGroup(signal: NodeJS.Signals): boolean {
  try {
    return child.pid !== undefined && process.kill(-child.pid, signal);
  } catch {
    return false;
  }
}

async function end(): Promise<void> {
  if (ending) return;
  ending = true;
  if (signalGroup('SIGTERM')) await sleep(GRACE_MS);
  signalGroup('SIGKILL');
}

child.on('error', (error) => {
  console.error(error.message);
  process.exit(NOT_STARTED);
});
child.on('exit', (status) => {
  signalGroup('SIGKILL');
  process.exit(status ?? 1);
});
process.stdin.on('close', end).on('error', end).resume();
for (const signal of ['SIGHUP', 'SIGINT', 'SIGTERM']) process.on(signal, end);
