import { InputError } from '../../core/files/input-error.js';
import type { Head } from './head.js';

const OPENINGS: readonly (readonly [opening: RegExp, kind: string, advice?: string])[] = [
  [/^%%?MatrixMarket/i, 'a Matrix Market file', "its format is 'mtx'"],
  [
    /^<(?:\?xml|!DOCTYPE|!--|(?:gexf|graphml|html)[\s>]|\w+(?:\s+[\w:]+=|>\s*<\w+[^>]*>.*<\/|>[\r\n]))/i,
    'XML or HTML',
    'of XML, only GEXF and GraphML are read as graphs',
  ],
  [/^(?:\{\s*["}]|\[\s*(?:[[{"\]]|-?[\d.]+\s*,))/, 'JSON', "of JSON, only graphology's is read as a graph"],
  [/^(?:Creator\s+".*\s+)?(?:Version\s.*\s+)?graph\s*\[\s/, 'a GML file'],
  [/^(?:strict\s+)?(?:di)?graph(?:\s+(?:\w+|"[^"]*"))?\s*\{/, 'a Graphviz DOT file'],
  [/^\*(?:vertices\s+\d|network\s)/i, 'a Pajek file'],
  [/^(?:c(?: .*)?[\r\n]+)*p (?:sp|edge|col|max|min) +\d+ +\d+/, 'a DIMACS file'],
];

/** Refuses text formats whose lines would otherwise pass for delimited rows. `expected` is such as 'an edge list'. */
export function refuseOtherFormats(head: Head, file: string, expected: string): void {
  const openings = [head.comments[0] ?? '', head.bytes.toString('latin1', 0, 4096).trimStart()];
  const found = OPENINGS.find(([pattern]) => openings.some((text) => pattern.test(text)));
  if (found)
    throw new InputError(`is ${found[1]}, not ${expected}: ${found[2] ?? 'convert it to CSV first'}`, { file });
}
