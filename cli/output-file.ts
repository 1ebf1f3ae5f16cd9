import { once } from 'node:events';
import { closeSync, openSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { gzipSync } from 'node:zlib';
import { statOf } from './input-file.js';

export interface Output {
  write(text: string | Uint8Array): Promise<void>;
  /** Until this is called, a file that was there before is untouched. */
  commit(): void;
}

const standardOutput: Output = {
  async write(text: string | Uint8Array): Promise<void> {
    if (!process.stdout.write(text)) await once(process.stdout, 'drain');
  },
  commit(): void {},
};

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'its folder does not exist',
  EACCES: 'permission denied',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
};

export function writeFailure(path: string, error: unknown): Error {
  const { code, message } = error as NodeJS.ErrnoException;
  return new Error(`cannot write ${path}: ${REASONS[code ?? ''] ?? message}`);
}

export function isSameFile(path: string, otherPath: string): boolean {
  const [one, other] = [statOf(path), statOf(otherPath)];
  return one !== undefined && one.ino === other?.ino && one.dev === other.dev;
}

/** Refuses an output that would replace one of `inputs`. */
export function checkNotInput(path: string | undefined, inputs: readonly (string | undefined)[]): void {
  if (path === undefined || path === '-' || !statOf(path)?.isFile()) return;
  if (inputs.some((input) => input !== undefined && isSameFile(path, input))) {
    throw new Error(`cannot write ${path}: it is the input`);
  }
}

/** Whether a path could name a file, were one made there. */
export function isFileName(path: string): boolean {
  return path !== '' && !path.endsWith('/') && !path.endsWith(sep);
}

/** Opened before the job, so that a bad path fails at once. `inputs` are files that must not be overwritten. */
export function openOutput(path: string | undefined, inputs: readonly (string | undefined)[] = []): Output {
  if (path === undefined || path === '-') return standardOutput;
  if (!isFileName(path)) throw new Error(`cannot write to '${path}': it needs the name of a file`);
  checkNotInput(path, inputs);
  const attempt = <R>(call: () => R): R => {
    try {
      return call();
    } catch (error) {
      throw writeFailure(path, error);
    }
  };
  const existing = statOf(path);
  // A device or a pipe is written in place: renaming onto it would replace it.
  const inPlace = existing !== undefined && !existing.isFile();
  const target = existing?.isFile() ? realpathSync(path) : path;
  const draft = inPlace ? target : join(dirname(target), `.${basename(target).slice(0, 64)}.${process.pid}.tmp`);
  const file = attempt(() => openSync(draft, inPlace ? 'w' : 'wx', existing?.mode));
  if (!inPlace) process.on('exit', () => rmSync(draft, { force: true }));
  // Each piece is a gzip member of its own: readers join them.
  const gzip = /\.gz$/i.test(path);
  return {
    write: async (text) => attempt(() => writeFileSync(file, gzip ? gzipSync(text) : text)),
    commit(): void {
      attempt(() => closeSync(file));
      if (!inPlace) attempt(() => renameSync(draft, target));
    },
  };
}
