// A program: `supervisor.js COMMAND ARGUMENT...`. It runs the command in a process group of its own, and ends that
// group when its standard input closes. The system closes that pipe however the parent ends, even by SIGKILL.
import { spawn } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

/** Time for Spark to tell its master, finish its event log and remove its files. */
const GRACE_MS = 10_000;
/** How long to wait for killed processes to go: one that hangs in the kernel never does. */
const DYING_MS = 10_000;
const POLL_MS = 10;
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

/** Whether all of the group are dead, and only wait to be reaped, which in a container may never happen. */
function onlyZombiesLeft(): boolean {
  return existsSync('/proc/self/stat') && !readdirSync('/proc').some(livesInGroup);
}

function livesInGroup(pid: string): boolean {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'latin1');
    const [state, , group] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return Number(group) === child.pid && state !== 'Z';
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
child.on('exit', async (status) => {
  // A signal only starts a process's end, and our exit tells the parent that all have ended.
  const deadline = performance.now() + DYING_MS;
  while (signalGroup('SIGKILL') && !onlyZombiesLeft() && performance.now() < deadline) await sleep(POLL_MS);
  process.exit(status ?? 1);
});
process.stdin.on('close', end).on('error', end).resume();
for (const signal of ['SIGHUP', 'SIGINT', 'SIGTERM']) process.on(signal, end);
