const TAB = 0x09;
const SPACE = 0x20;
const HASH = 0x23;
const PERCENT = 0x25;
const END_OF_FILE = 0x1a;

/** `marked` lines, such as `#a,#b` and `#note`, may be either data or comments: only their shape can tell. */
export type LineKind = 'data' | 'comment' | 'marked';

/** Judges a line by its start. `#` or `%` opens a comment for certain where no word is joined to it. */
export function lineKind(bytes: Uint8Array, start: number): LineKind {
  let at = start;
  while (bytes[at] === SPACE || bytes[at] === TAB) at++;
  const mark = bytes[at];
  if (mark === END_OF_FILE) return bytes[at + 1] < SPACE ? 'comment' : 'data';
  if (mark !== HASH && mark !== PERCENT) return 'data';
  while (bytes[at] === HASH || bytes[at] === PERCENT) at++;
  return bytes[at] <= SPACE ? 'comment' : 'marked';
}

/** Steps over a byte-order mark, which joining files leaves at the start of a line. */
export function skipByteOrderMark(bytes: Uint8Array, start: number): number {
  return bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf ? start + 3 : start;
}

/** Whether text starts with a character that may open a comment. */
export function isMarked(text: string): boolean {
  return text.startsWith('#') || text.startsWith('%');
}
