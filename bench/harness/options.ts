// The command line that all benchmarks share: [--scale FACTOR] [--threads N] [NAME...]
import { parseArgs } from 'node:util';

export interface Options {
  /** Multiplies the size of every input. A small one makes a quick trial. */
  readonly scale: number;
  readonly threads: number | undefined;
}

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

function positive(text: string, flag: string): number {
  return Number(text) > 0 ? Number(text) : refuse(`${flag} needs a positive number, but got ${text}`);
}

/** The options, and the benchmarks that the command line names: all of them if it names none. */
export function readOptions<B>(
  benchmarks: Readonly<Record<string, B>>,
): Options & { readonly chosen: B[]; readonly named: string[] } {
  const options = { scale: { type: 'string', default: '1' }, threads: { type: 'string' } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const known = Object.keys(benchmarks);
  const unknown = positionals.find((name) => !known.includes(name));
  if (unknown !== undefined) refuse(`There is no benchmark ${unknown}. Choose from ${known.join(', ')}`);
  return {
    scale: positive(values.scale, '--scale'),
    threads: values.threads === undefined ? undefined : positive(values.threads, '--threads'),
    named: positionals,
    chosen: (positionals.length > 0 ? positionals : known).map((name) => benchmarks[name]),
  };
}
