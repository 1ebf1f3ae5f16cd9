// Hive's names for the folders of a partitioned table, such as `city=New York%2FNewark`.

/** The value in the name of the folder of nulls. */
const NULL_FOLDER = '__HIVE_DEFAULT_PARTITION__';

const SPECIAL = `"#%'*/:=?\\{[]^\x7f${process.platform === 'win32' ? ' <>|' : ''}`;

function percent(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
}

/** A column's name or a value, as part of a folder's name. NUL, which Hive leaves and no path can hold, is escaped. */
function escapePathName(text: string): string {
  return Array.from(text, (each) => (each < ' ' || SPECIAL.includes(each) ? percent(each) : each)).join('');
}

/** Escapes that spell UTF-8, as DuckDB's and pyarrow's do, are read so. Any other is one character, as in Hive. */
function unescapePathName(text: string): string {
  return text.replace(/(?:%[0-9a-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return Buffer.from(escapes.replaceAll('%', ''), 'hex').toString('latin1');
    }
  });
}

/** The folder for a value, given as text. As in Hive, the empty string goes with null. */
export function folderName(column: string, text: string | null): string {
  if (text === null || text === '') return `${escapePathName(column)}=${NULL_FOLDER}`;
  // An escape keeps this one string apart from null.
  return `${escapePathName(column)}=${text === NULL_FOLDER ? percent(text) + text.slice(1) : escapePathName(text)}`;
}

/** What a folder's name says. */
export interface FolderValue {
  readonly column: string;
  readonly text: string | null;
}

/** Undefined for a name that is not `column=value`. DuckDB and pyarrow write the empty string as `column=`. */
export function parseFolderName(name: string): FolderValue | undefined {
  const at = name.indexOf('=');
  if (at < 1) return undefined;
  const value = name.slice(at + 1);
  return { column: unescapePathName(name.slice(0, at)), text: value === NULL_FOLDER ? null : unescapePathName(value) };
}
