// Tells titles and a header from data, in a table whose names and width are not known in advance.
import { commonWidth, type HeadRow, laterRows } from '../../delimited/head.js';
import { looksNumeric } from '../../delimited/numbers.js';
import { readDate } from '../text/dates.js';
import { isMissing, nonFinite } from '../text/values.js';

const MAX_TITLES = 30;

/** A name without its letter case and padding. */
export function foldName(name: string): string {
  return name.trim().toLowerCase();
}

/** Whether text is a number, a date or a boolean, as names seldom are. */
export function isTyped(text: string): boolean {
  return (
    looksNumeric(text) ||
    /^(?:true|false)$/i.test(text) ||
    nonFinite(text) !== undefined ||
    readDate(text) !== undefined
  );
}

/** Whether a row has a word above a column of numbers, dates or booleans. */
function hasWordOverValues({ fields, text }: HeadRow, below: readonly HeadRow[]): boolean {
  const data = below.filter((row) => row.kind === 'data' && foldName(row.text) !== foldName(text));
  return fields.some((name, column) => {
    const values = data.map((row) => row.fields[column] ?? '').filter((value) => !isMissing(value));
    return !isMissing(name) && !isTyped(name) && values.length > 0 && values.every(isTyped);
  });
}

/** The number of rows above the table. A short row is a title only if a header follows, or it is a lone phrase. */
export function countTitles(rows: readonly HeadRow[], header: boolean | undefined): number {
  const later = laterRows(rows.filter(({ kind }) => kind === 'data'));
  const isNames = ({ fields }: HeadRow): boolean => !fields.some(isTyped);
  const width = Math.max(commonWidth(later), later.some(({ fields }) => fields.length > 1) ? 2 : 1);
  const mayBeTitle = (row: HeadRow, i: number): boolean => {
    const { fields, text, kind } = row;
    const next = rows.at(i + 1);
    if (next === undefined || kind === 'broken') return false;
    if (
      /^[#%]+(?:\s|$)/.test(text) &&
      (row.count === 1 || fields.length < width || !later.some(({ count }) => count === row.count))
    )
      return true;
    if (width === 1) return i === 0 && next.afterBlank && isNames(next) && hasWordOverValues(next, rows.slice(2));
    if (fields.length === 1 && text.replaceAll('"', '') === fields[0]) return true;
    if (header === false) return false;
    const namesFollow = rows.slice(i + 1, MAX_TITLES).some((each) => each.fields.length >= width && isNames(each));
    if (fields.length === 1) return namesFollow;
    const isApart = next.afterBlank || fields[0].endsWith(':');
    if (fields.length !== width && isApart && !isNames(row)) return namesFollow;
    const start = rows.findIndex((each, j) => j > i && each.fields.length >= width && isNames(each));
    const isRepeat = start >= 0 && foldName(rows[start].text) === foldName(text);
    const isSure = start >= 0 && start <= i + 5 && !isRepeat && hasWordOverValues(rows[start], rows.slice(start + 1));
    return isSure && (isApart || fields.length !== width);
  };
  return Math.max(
    0,
    rows.slice(0, MAX_TITLES).findIndex((row, i) => !mayBeTitle(row, i)),
  );
}

/** `names` and `data` are shown by the rows; `words` could be either. */
export function judgeFirstRow([row, ...below]: readonly HeadRow[]): 'names' | 'words' | 'data' {
  if (hasWordOverValues(row, below)) return 'names';
  const typed = row.fields.filter(isTyped);
  if (typed.length === 0) return 'words';
  // Such as `country,2019,2020`.
  const isYear = (text = ''): boolean => /^(?:19|20)\d\d$/.test(text);
  const isPeriod = (text = ''): boolean => isYear(text) || readDate(text) !== undefined;
  const isOverOthers = (name: string, column: number): boolean =>
    !isTyped(name) ||
    (isPeriod(name) && below.some(({ fields }) => looksNumeric(fields[column] ?? '') && !isPeriod(fields[column])));
  const hasCorner = row.fields[0] === '' && row.fields.slice(1).every((name, i) => name === String(i));
  return hasCorner || (typed.length > 1 && row.fields.every(isOverOthers)) ? 'names' : 'data';
}

/** A name for each of `width` columns, and no two alike: Spark's `_c3` for none, and `total_2` for a second `total`. */
export function distinctNames(fields: readonly string[], width = fields.length): string[] {
  const names = new Set<string>();
  const written = new Set(fields);
  for (let i = 0; i < width; i++) {
    const stem = fields[i] || `_c${i}`;
    let name = stem;
    for (let copy = 2; names.has(name) || (name !== fields[i] && written.has(name)); copy++) name = `${stem}_${copy}`;
    names.add(name);
  }
  return [...names];
}

/** The place of a name among others, in any letter case if none is exact, or -1. */
export function findName(names: readonly string[], name: string): number {
  const exact = names.indexOf(name);
  return exact >= 0 ? exact : names.findIndex((other) => foldName(other) === foldName(name));
}
