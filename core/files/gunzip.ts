import { createRequire } from 'node:module';
import { InputError } from './input-error.js';

/** Deflate expands at most about 1,000 times, so input blocks of this size bound the memory in use. */
export const GZIP_BLOCK_BYTES = 16 * 1024;

/** Whether these first bytes of a file are gzip's. */
export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

/** Inflates a gzip file of one member or several. */
export function* gunzip(blocks: Iterable<Buffer>, file: string): Generator<Buffer> {
  const { Gunzip }: typeof import('minizlib') = createRequire(import.meta.url)('minizlib');
  const stream = new Gunzip({});
  const output: Buffer[] = [];
  let failure: unknown;
  stream.on('data', (block: Buffer) => output.push(block));
  stream.on('error', (error: unknown) => {
    failure ??= error;
  });
  const drain = (): Buffer[] => {
    if (failure === undefined) return output.splice(0);
    const detail = failure instanceof Error ? failure.message.replace('zlib: ', '') : String(failure);
    throw new InputError(`the gzip data is damaged or cut short (${detail})`, { file }, { cause: failure });
  };
  try {
    for (const block of blocks) {
      stream.write(block);
      yield* drain();
    }
    stream.end();
    yield* drain();
  } finally {
    stream.close();
  }
}
