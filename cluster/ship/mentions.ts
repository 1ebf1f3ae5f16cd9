import { isPacked, type Packed } from '../../core/closure/packed.js';

/** An `OperatorCall`, or anything else that names a module as it does. */
export interface Call {
  module: string;
}

/** The places where a message refers to code. */
export interface Mentions {
  readonly calls: Call[];
  readonly closures: Packed[];
}

/** Finds every call and closure in plain data, however deep, and each once. */
export function mentionsIn(message: unknown): Mentions {
  const mentions: Mentions = { calls: [], closures: [] };
  const found = new Set<unknown>([message]);
  for (const value of found) {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) continue;
    if (isCall(value)) mentions.calls.push(value);
    if (isPacked(value)) mentions.closures.push(value);
    const members = value instanceof Map || value instanceof Set ? value.values() : Object.values(value);
    for (const member of members) if (typeof member === 'object') found.add(member);
  }
  return mentions;
}

function isCall(value: { module?: unknown; name?: unknown }): value is Call {
  return typeof value.module === 'string' && value.module.startsWith('file:///') && typeof value.name === 'string';
}
