import { type Content, markup } from './markup.js';
import { STYLE } from './style.js';

/** The page has no script, and may fetch nothing. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'";

/** A whole page that works offline. */
export function htmlDocument(title: string, hint: string, body: Content): string {
  return markup`<!doctype html><html lang="en"><head><meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${POLICY}">
    <meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">
    <title>${title}</title><style>${STYLE}</style></head><body><header><h1>${title}</h1>
    <p class="hint">${hint}</p></header>
    <main>${body}</main></body></html>`.source;
}
