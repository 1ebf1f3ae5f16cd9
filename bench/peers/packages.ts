// The npm packages that only these benchmarks need.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const FOLDER = new URL('../../../scripts/bench-packages/', import.meta.url);

/** Finds those packages, and the project's own. */
export const requirePackage = createRequire(FOLDER);

export function installPackages(): void {
  const pins = Object.entries<string>(requirePackage('./package.json').dependencies);
  const isInstalled = ([name, version]: [string, string]): boolean =>
    existsSync(new URL(`node_modules/${name}`, FOLDER)) && versionOf(name) === version;
  if (pins.every(isInstalled)) return;
  const flags = '--prefix . --no-package-lock --ignore-scripts --no-audit --no-fund';
  execSync(`npm install ${flags}`, { cwd: fileURLToPath(FOLDER), stdio: ['ignore', 2, 2] });
}

export function versionOf(name: string): string {
  const manifests = ['.', '../..'].map((root) => new URL(`${root}/node_modules/${name}/package.json`, FOLDER));
  return JSON.parse(readFileSync(manifests.find(existsSync) ?? manifests[0], 'utf8')).version;
}
