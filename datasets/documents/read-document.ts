import { InputError } from '../../core/files/input-error.js';
import type { FileEntry } from '../../core/files/list-files.js';
import type { ReadTally } from '../../core/files/read-bytes.js';
import { BadRecord } from '../delimited/scan-records.js';
import { documentText } from './document-text.js';
import { GexfVisitor } from './gexf.js';
import { GraphmlVisitor } from './graphml.js';
import { listJson } from './graphology-json.js';
import { GraphLister, type ListedGraph, type WeightChoice } from './listed-graph.js';
import { visitXml } from './xml.js';

export interface DocumentLayout {
  readonly format: 'gexf' | 'graphml' | 'graphology';
  readonly weight: WeightChoice;
}

/** Parses a whole file. Import this on first use: it loads the XML parser. */
export function readDocument(file: FileEntry, { format, weight }: DocumentLayout, tally: ReadTally): ListedGraph {
  const lister = new GraphLister(weight);
  const pieces = documentText(file, format === 'graphology' ? 'JSON' : 'XML', tally, lister.notes);
  try {
    if (format === 'graphology') listJson([...pieces].join(''), lister);
    else visitXml(pieces, file.name, format === 'gexf' ? new GexfVisitor(lister) : new GraphmlVisitor(lister));
    return lister.finish();
  } catch (error) {
    throw error instanceof BadRecord ? new InputError(error.message, { file: file.name }) : error;
  }
}
