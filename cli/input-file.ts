import { createReadStream, createWriteStream, mkdtempSync, rmSync, type Stats, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';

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
export async function inputFile(name: string, tempDir = tmpdir()): Promise<InputFile> {
  const isStandardInput = name === '-' || name === '/dev/stdin';
  if (!isStandardInput && !statOf(name)?.isFIFO()) return { path: name, rename: (message) => message };
  const folder = mkdtempSync(join(tempDir, 'shuffless-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const path = join(folder, 'input');
  await pipeline(isStandardInput ? process.stdin : createReadStream(name), createWriteStream(path));
  return { path, rename: (message) => message.replaceAll(path, () => (isStandardInput ? 'stdin' : name)) };
}
