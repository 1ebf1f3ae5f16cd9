import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A private folder that is removed when the command ends. */
export function tempFolder(parent = tmpdir()): string {
  mkdirSync(parent, { recursive: true, mode: 0o700 });
  const folder = mkdtempSync(join(parent, 'shuffless-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
