import { fileURLToPath } from 'node:url';
import type { Edges } from '../harness/plain-page-rank.js';

export interface Contender {
  readonly title: string;
  /** Installs or compiles what it needs, and gives its command up to its name. */
  prepare(): Promise<string[]>;
  readonly threads?: number;
  /** It gets string ids already numbered. */
  readonly needsNumbers?: boolean;
  /** For one that runs a fixed number of rounds: its answer after them. */
  readonly twin?: (edges: Edges, order: number, rounds: number) => Float64Array;
  readonly capSeconds?: number;
}

export type Contenders = Readonly<Record<string, Contender>>;

export function nodeCommand(name: string, flags: string[] = []): string[] {
  return [process.execPath, ...flags, fileURLToPath(new URL('node-contenders.js', import.meta.url)), name];
}
