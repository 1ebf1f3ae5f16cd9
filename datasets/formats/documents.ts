// The formats that one thread parses as a whole, and whose direction only that reveals.
import { invalidOption } from '../../core/arguments.js';
import { InputError } from '../../core/files/input-error.js';
import type { FileEntry } from '../../core/files/list-files.js';
import { inEncoding } from '../../core/files/named-encoding.js';
import { checkSize } from '../documents/document-text.js';
import type { DocumentLayout } from '../documents/read-document.js';
import { type FilePlan, type Format, type FormatOptions, refuseColumnOptions } from './format.js';
import { openingOf, storageOf } from './opening.js';

/** The root's start tag after any prolog. It is searched for, since comments and a DTD may stand before it. */
const rootedAt = (root: string): RegExp => new RegExp(`^(?=<)(?:<[?!][^]*?)?<(?:[\\w.-]+:)?${root}[\\s>/]`);

export const gexf: Format = { names: /\.gexf$/i, opening: rootedAt('gexf'), plan: planner('gexf', 'GEXF') };
export const graphml: Format = {
  names: /\.graphml$/i,
  opening: rootedAt('graphml'),
  plan: planner('graphml', 'GraphML'),
};
export const graphologyJson: Format = {
  names: /\.json$/i,
  opening: /^\{\s*"(?:options|attributes|nodes|edges)"\s*:\s*[[{]/,
  plan: planner('graphology', "graphology's JSON"),
};

function planner(format: DocumentLayout['format'], kind: string): Format['plan'] {
  return (given: FileEntry, options: FormatOptions): FilePlan[] => {
    refuseColumnOptions(given, kind, options);
    const { weight } = options;
    if (typeof weight === 'number') {
      throw invalidOption(`weight (--weight) must name an edge attribute, since ${given.name} is ${kind}`);
    }
    checkSize(given, given.size, format === 'graphology' ? 'JSON' : 'XML');
    const file = inDeclaredEncoding(given);
    return [
      { file, reading: { reader: 'document', layout: { format, weight } }, source: { format }, notes: [], whole: true },
    ];
  };
}

/** XML's declaration counts, unless the user or the bytes themselves say otherwise. */
function inDeclaredEncoding(file: FileEntry): FileEntry {
  const declared = /^<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/.exec(openingOf(file))?.[1];
  if (declared === undefined || /^(?:utf|ucs|(?:us-)?ascii)/i.test(declared)) return file;
  if (file.encoding !== undefined || storageOf(file).encoding !== 'utf-8') return file;
  try {
    return inEncoding([file], declared)[0];
  } catch (cause) {
    const reason = `declares the unknown encoding ${declared}: name the right one with encoding (--encoding)`;
    throw new InputError(reason, { file: file.name, line: 1 }, { cause });
  }
}
