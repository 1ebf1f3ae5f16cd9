import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { python } from '../../scripts/python.mjs';

/** A path in ../shared/data. Missing data is a failure. */
export function sharedData(name: string) {
  const path = fileURLToPath(new URL(`../../../shared/data/${name}`, import.meta.url));
  if (!existsSync(path)) throw new Error(`The conformance tests need ${path}`);
  return path;
}

/** Runs a Python script that reads a JSON request on standard input, and gives the JSON that it prints. */
export async function askPython<Answer>(script: URL, request: unknown, set = 'conformance'): Promise<Answer> {
  const path = await python(set);
  return new Promise((resolve, reject) => {
    const child = execFile(path, [fileURLToPath(script)], { maxBuffer: 2 ** 29 }, (error, output) =>
      error ? reject(error) : resolve(output),
    );
    child.stdin?.end(JSON.stringify(request));
  }).then((output) => JSON.parse(output as string));
}
