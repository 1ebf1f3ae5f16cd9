import { accessSync, constants } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { statOf } from './input-file.js';
import { isFileName, isSameFile, writeFailure } from './output-file.js';

/** Refuses, before the job, a path that the report could not have, or that is one of the command's `other` files. */
export function checkReportPath(path: string, others: readonly (string | undefined)[]): void {
  const existing = statOf(path);
  if (path === '-' || !isFileName(path) || (existing && !existing.isFile())) {
    throw new Error(`cannot write the report to '${path}': it needs the name of a file, such as report.html`);
  }
  if (others.some((other) => other !== undefined && (resolve(other) === resolve(path) || isSameFile(path, other)))) {
    throw new Error(`cannot write the report to ${path}: it is the input or the output`);
  }
  try {
    accessSync(dirname(path), constants.W_OK);
  } catch (error) {
    throw writeFailure(path, error);
  }
}

/** The command as it was typed. Reports get passed around, so the values of Spark's properties are left out. */
export function reportTitle(args: readonly string[]): string {
  const shown = args.map((arg, i) =>
    args[i - 1] === '--spark-conf' ? arg.replace(/=.*/s, '=…') : arg.replace(/^(--spark-conf=[^=]*)=.*/s, '$1=…'),
  );
  return ['shuffless', ...shown].join(' ');
}
