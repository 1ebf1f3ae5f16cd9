import { createRequire } from 'node:module';
import type { AnyNode, Expression, Program } from 'acorn';

/** Generated names begin with this, so that they hide none of the user's. */
export const GENERATED = '__shuffless_';

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface Parsed {
  readonly program: Program;
  readonly expression: Expression;
  /** The text that the positions of nodes refer to. */
  readonly text: string;
  readonly needsSloppy: boolean;
}

const require = createRequire(import.meta.url);

function acorn(): typeof import('acorn') {
  return require('acorn');
}

/** Parses the text of an expression, or throws a SyntaxError. */
export function parseExpression(source: string): Parsed {
  try {
    return parseAs(`'use strict';(${source})`, false);
  } catch {
    return parseAs(`(${source})`, true);
  }
}

function parseAs(text: string, needsSloppy: boolean): Parsed {
  const program = acorn().parse(text, {
    ecmaVersion: 'latest',
    ranges: true,
    allowSuperOutsideMethod: true,
    allowImportExportEverywhere: true,
  });
  const statement = program.body.at(-1);
  if (statement?.type !== 'ExpressionStatement') throw new SyntaxError('Expected an expression');
  return { program, expression: statement.expression, text, needsSloppy };
}

/** The text of the parsed expression, after edits that do not overlap. */
export function edited({ text, expression }: Parsed, edits: readonly Edit[]): string {
  let result = '';
  let at = expression.start;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return result + text.slice(at, expression.end);
}

/** Visits every node, with its ancestors from the outermost in. */
export function walk(
  node: AnyNode,
  visit: (node: AnyNode, path: readonly AnyNode[]) => void,
  path: AnyNode[] = [],
): void {
  visit(node, path);
  path.push(node);
  for (const child of Object.values(node).flat()) if (typeof child?.type === 'string') walk(child, visit, path);
  path.pop();
}

/** Whether a script has `source` as a function declaration. The text alone reads the same as an expression. */
export function declares(script: string, source: string): boolean {
  const start = script.indexOf(source);
  if (start < 0) return false;
  let previous = ';';
  for (const token of acorn().tokenizer(script, { ecmaVersion: 'latest' })) {
    if (token.start >= start) break;
    previous = script.slice(token.start, token.end);
  }
  return !/^([=(,:?[!]|=>|(&&|\|\||\?\?)=?|return|yield|await|new)$/.test(previous);
}
