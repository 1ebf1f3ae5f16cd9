import { createReadStream, createWriteStream, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { tempFolder } from './temp-folder.js';

export interface InputFile {
  readonly path: string;
  /** Puts the name that the user gave in place of a temporary file's. */
  rename(message: string): string;
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Threads read a file in parts, so standard input or a pipe is first copied to a private one. */
export async function inputFile(name: string, tempDir?: string): Promise<InputFile> {
  const isStandardInput = name === '-' || name === '/dev/stdin';
  if (!isStandardInput && !statOf(name)?.isFIFO()) return { path: name, rename: (message) => message };
  const path = join(tempFolder(tempDir), 'input');
  await pipeline(isStandardInput ? process.stdin : createReadStream(name), createWriteStream(path));
  return { path, rename: (message) => message.replaceAll(path, () => (isStandardInput ? 'stdin' : name)) };
}
