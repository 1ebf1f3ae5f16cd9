import { InputError } from '../../core/files/input-error.js';
import type { Head } from './head.js';

const OPENINGS: readonly (readonly [RegExp, string])[] = [
  [/^%%?MatrixMarket/i, 'a Matrix Market file'],
  [/^<(?:\?xml|!DOCTYPE|!--|(?:gexf|graphml|html)[\s>]|\w+(?:\s+[\w:]+=|>\s*<\w+[^>]*>.*<\/|>[\r\n]))/i, 'XML or HTML'],
  [/^(?:\{\s*["}]|\[\s*(?:[[{"\]]|-?[\d.]+\s*,))/, 'JSON'],
  [/^(?:Creator\s+".*\s+)?(?:Version\s.*\s+)?graph\s*\[\s/, 'a GML file'],
  [/^(?:strict\s+)?(?:di)?graph(?:\s+(?:\w+|"[^"]*"))?\s*\{/, 'a Graphviz DOT file'],
  [/^\*(?:vertices\s+\d|network\s)/i, 'a Pajek file'],
  [/^(?:c(?: .*)?[\r\n]+)*p (?:sp|edge|col|max|min) +\d+ +\d+/, 'a DIMACS file'],
];

/** Refuses text formats whose lines would otherwise pass for delimited rows. `expected` is such as 'an edge list'. */
export function refuseOtherFormats(head: Head, file: string, expected: string): void {
  const openings = [head.comments[0] ?? '', head.bytes.toString('latin1', 0, 4096).trimStart()];
  const found = OPENINGS.find(([pattern]) => openings.some((text) => pattern.test(text)));
  if (found) throw new InputError(`is ${found[1]}, not ${expected}: convert it to CSV first`, { file });
}
