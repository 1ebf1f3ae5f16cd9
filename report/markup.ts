// The only way in which text gets into a page or a picture: whatever is not `Markup` already is escaped.

export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

/** Control characters are not allowed in XML, and those that set direction would reorder the text around them. */
const UNPRINTABLE = /[^\P{Cc}\n\t]|[\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (content === false || content === undefined) return '';
  if (typeof content === 'number') return String(Math.round(content * 100) / 100);
  if (typeof content !== 'string') return content.map(sourceOf).join('');
  return content.replace(UNPRINTABLE, '\ufffd').replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** A template of HTML or SVG. Attributes must be quoted. Numbers are rounded to two decimals, as suits coordinates. */
export function markup(literals: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(literals.map((text, i) => text.replace(/\n\s*/g, ' ') + sourceOf(contents[i])).join(''));
}

/** A picture that needs no style sheet, and takes the colour of the text around it. */
export function svg(kind: string, title: string, width: number, height: number, content: Content): Markup {
  return markup`<svg xmlns="http://www.w3.org/2000/svg" class="${kind}" role="img" aria-label="${title}" width="${width}"
    height="${height}" viewBox="0 0 ${width} ${height}" font-family="system-ui, sans-serif" font-size="12"
    fill="currentColor">${content}</svg>`;
}
