import { join, relative, resolve } from 'node:path';
import { API, SymbolFlags } from 'typescript/sync';
import { afterAll, expect, test } from 'vitest';
import { ROOT } from '../run-node.js';

// The declarations are what a user's editor shows, and hold nothing that is marked internal.
const DIST = join(ROOT, 'dist');
const entry = join(DIST, 'index.d.ts');
const api = new API({ cwd: ROOT });
afterAll(() => api.close());
const program = api.createProgram([entry], { types: ['node'] });
const { checker } = program.getProject();

const exported = checker
  .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))
  .map((symbol) => (symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol));

function fileOf(symbol) {
  const path = symbol.declarations[0]?.path;
  return path && relative(DIST, resolve(path));
}

/** The public members that this package declares, inherited ones included. */
function membersOf(symbol) {
  if (!(symbol.flags & SymbolFlags.Type)) return [];
  return checker.getPropertiesOfType(checker.getDeclaredTypeOfSymbol(symbol)).filter((member) => {
    if (fileOf(member)?.startsWith('..') !== false) return false;
    return !/^(#|private |protected )/.test(member.declarations[0].resolve().getText());
  });
}

function undocumented(symbols) {
  const bare = symbols.filter((symbol) => checker.getDocumentationCommentOfSymbol(symbol).trim() === '');
  return [...new Set(bare.map((symbol) => `${fileOf(symbol)}: ${symbol.name}`))];
}

test('every export has a doc comment', () => {
  expect(exported.map(({ name }) => name)).toEqual(expect.arrayContaining(['createContext', 'RDD']));
  expect(undocumented(exported)).toEqual([]);
});

test('every public member of an exported class or type has a doc comment', () => {
  const members = exported.flatMap(membersOf);
  expect(members.map(({ name }) => name)).toEqual(expect.arrayContaining(['reduceByKey', 'memoryLimit']));
  expect(undocumented(members)).toEqual([]);
});
