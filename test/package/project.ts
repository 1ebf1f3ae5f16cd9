import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { ROOT } from '../run-node.js';

export const AIRPORTS = 'node_modules/vega-datasets/data/flights-airport.csv';

/** Without what `npm run` adds, through which a project could reach the checkout. */
function userEnvironment(node: string) {
  const kept = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_)|npm_config_local_prefix|NODE_PATH|FORCE_COLOR|VITEST)/.test(name),
  );
  const path = (process.env.PATH ?? '').split(delimiter).filter((folder) => !folder.includes('node_modules'));
  return { ...Object.fromEntries(kept), PATH: [dirname(node), ...path].join(delimiter) };
}

/** Runs a command with `node` first on the path. A failure rejects, with all that was printed. */
export function run(cwd: string, [command, ...args]: string[], node = process.execPath) {
  return new Promise<{ stdout: string; stderr: string }>((resolve, reject) => {
    execFile(command, args, { cwd, env: userEnvironment(node), maxBuffer: 2 ** 26 }, (error, stdout, stderr) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve({ stdout, stderr }),
    );
  });
}

/** Makes a project in a new folder, and installs packages there. */
export async function install(folder: string, packages: string[]) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  await run(folder, ['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages]);
  return folder;
}

/** The path of a Node of this major version. */
export async function nodeOfVersion(major: number, temp: string) {
  if (process.versions.node.startsWith(`${major}.`)) return process.execPath;
  return join(await install(join(temp, `node-${major}`), [`node@${major}`]), 'node_modules/node/bin/node');
}

/** The URL of a repository that holds the working tree, with what is not committed yet, and nothing that git ignores. */
export async function gitUrl(folder: string) {
  const git = (...args: string[]) => run(ROOT, ['git', `--git-dir=${folder}`, '--work-tree=.', ...args]);
  await run(ROOT, ['git', 'init', '--quiet', '--bare', folder]);
  await git('add', '--all');
  await git(
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '--no-gpg-sign',
    '--quiet',
    '-m',
    'Test',
  );
  return `git+file://${folder}`;
}

/** Gives a project the one file of vega-datasets that the README reads. */
export function addAirports(project: string) {
  cpSync(join(ROOT, AIRPORTS), join(project, AIRPORTS));
}
