import { excerpt } from '../../delimited/excerpt.js';
import { isAmbiguous, looksNumeric } from '../../delimited/numbers.js';
import { isMissing, type TextColumn } from '../text/values.js';
import { isTyped } from './header.js';

/** What the user should know of how a column is read, judging by some of its values. */
export function remarkOn(column: TextColumn, texts: readonly string[], separator: string): string | undefined {
  if (!column.inferred) return undefined;
  if (
    column.type === 'number' &&
    column.decimal === undefined &&
    separator !== ',' &&
    separator !== ';' &&
    texts.some(isAmbiguous)
  ) {
    return "numbers such as 1.234 were read as decimals; if the point groups thousands, pass decimal: ','";
  }
  if (column.type !== 'string') return undefined;
  const values = texts.filter((text) => !isMissing(text));
  const odd = values.find((text) => !isTyped(text));
  const alike = values.filter((text) => isTyped(text) || isAmount(text));
  if (odd === undefined || 2 * alike.length <= values.length) return undefined;
  return `column ${excerpt(column.name)} looks like numbers or dates, but was read as text because of ${excerpt(odd)}`;
}

/** Such as $5, 12%, (3.50) and 7-. */
function isAmount(text: string): boolean {
  return text.length < 40 && looksNumeric(text.normalize('NFKC').replace(/^[\p{Sc}(\s-]+|[\p{Sc}%)\s-]+$/gu, ''));
}
