import { type Markup, markup } from './markup.js';

export interface Tick {
  readonly at: number;
  readonly text: string;
}

/** Level grid lines from `left` to `right`, named at their left. */
export function rowTicks(ticks: readonly Tick[], left: number, right: number): Markup[] {
  return ticks.map(
    ({ at, text }) => markup`<path d="M${left} ${at}H${right}" stroke="currentColor" opacity="0.13"/>
      <text x="${left - 6}" y="${at + 4}" text-anchor="end" font-size="11" opacity="0.7">${text}</text>`,
  );
}

/** Upright grid lines from `top` to `bottom`, named under them. */
export function columnTicks(ticks: readonly Tick[], top: number, bottom: number): Markup[] {
  return ticks.map(
    ({ at, text }) => markup`<path d="M${at} ${top}V${bottom + 3}" stroke="currentColor" opacity="0.13"/>
      <text x="${at}" y="${bottom + 16}" text-anchor="middle" font-size="11" opacity="0.7">${text}</text>`,
  );
}
