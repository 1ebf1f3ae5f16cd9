import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const SUPERVISOR = fileURLToPath(new URL('supervisor.js', import.meta.url));
const TAIL_LINES = 20;
const LINE_LENGTH = 400;
/** How long to read on after the exit, since a process that left the group may hold the pipes open. */
const DRAIN_MS = 1000;
const JAVA_FRAME = /^\s+(at [\w$./<>]+\(|\.\.\. \d+ more)/;

export interface SupervisedOptions {
  /** The whole environment. The default is this process's. */
  readonly env?: NodeJS.ProcessEnv;
  /** Hears each line that the command prints. */
  readonly onLine?: (line: string) => void;
}

/** A command, run without a shell, that never outlives this process, and neither do its children. Its output is kept back. */
export class Supervised {
  /** Gives the exit status. It never rejects. */
  readonly exited: Promise<number>;
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly lines: string[] = [];

  constructor(command: string, args: readonly string[], { env = process.env, onLine }: SupervisedOptions = {}) {
    // Detached, so that Ctrl-C is the program's to handle. NODE_OPTIONS may name loaders or a debugger's port.
    const child = spawn(process.execPath, [SUPERVISOR, command, ...args], {
      detached: true,
      env: { ...env, NODE_OPTIONS: undefined },
    });
    this.child = child;
    for (const input of [child.stdout, child.stderr]) {
      createInterface({ input }).on('line', (line) => {
        this.remember(line);
        onLine?.(line);
      });
    }
    this.exited = new Promise((resolve) => {
      child.on('error', (error) => this.remember(error.message));
      child.on('exit', () => setTimeout(() => this.closePipes(), DRAIN_MS).unref());
      child.on('close', (status) => resolve(status ?? 1));
    });
  }

  /** The last lines that it printed, without Java's stack frames. */
  get tail(): string {
    return this.lines.join('\n');
  }

  /** Whether it keeps Node running, as it does at first. */
  keepAlive(keep: boolean): void {
    const { child } = this;
    const pipes = [child.stdin, child.stdout, child.stderr] as Socket[];
    for (const handle of [child, ...pipes.filter((pipe) => !pipe.destroyed)]) handle[keep ? 'ref' : 'unref']();
  }

  /** Ends it with SIGTERM, or with SIGKILL ten seconds later, and waits until it is gone. */
  async close(): Promise<void> {
    this.keepAlive(true);
    this.child.stdin.destroy();
    await this.exited;
  }

  private remember(line: string): void {
    if (line.trim() === '' || JAVA_FRAME.test(line)) return;
    if (this.lines.push(line.slice(0, LINE_LENGTH)) > TAIL_LINES) this.lines.shift();
  }

  private closePipes(): void {
    this.child.stdout.destroy();
    this.child.stderr.destroy();
  }
}
