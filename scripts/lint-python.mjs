// Checks every Python file that git does not ignore.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { python } from './python.mjs';

const listing = ['ls-files', '-z', '--cached', '--others', '--exclude-standard', '*.py'];
const files = execFileSync('git', listing, { encoding: 'utf8' }).split('\0').filter(existsSync);
const path = await python('lint');
for (const check of [['ruff', 'check'], ['ruff', 'format', '--diff'], ['mypy']]) {
  if (spawnSync(path, ['-m', ...check, ...files], { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
