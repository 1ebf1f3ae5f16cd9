import { runInNewContext } from 'node:vm';

const NODE_GLOBALS = new Set(
  `AbortController AbortSignal Blob BroadcastChannel Buffer ByteLengthQueuingStrategy CloseEvent CompressionStream
  CountQueuingStrategy Crypto CryptoKey CustomEvent DOMException DecompressionStream Event EventTarget File FormData
  Headers MessageChannel MessageEvent MessagePort Navigator Performance PerformanceEntry PerformanceMark
  PerformanceMeasure PerformanceObserver ReadableStream Request Response SubtleCrypto TextDecoder TextDecoderStream
  TextEncoder TextEncoderStream TransformStream URL URLPattern URLSearchParams WebSocket WritableStream atob btoa
  clearImmediate clearInterval clearTimeout console crypto fetch global navigator performance process queueMicrotask
  setImmediate setInterval setTimeout structuredClone`.split(/\s+/),
);

let language: ReadonlySet<string> | undefined;

/** The globals that JavaScript itself defines. */
export function languageGlobals(): ReadonlySet<string> {
  language ??= new Set<string>(
    runInNewContext('Object.getOwnPropertyNames(globalThis).filter((n) => n !== "console")'),
  );
  return language;
}

/** The globals that Node adds. */
export function nodeGlobals(): ReadonlySet<string> {
  return NODE_GLOBALS;
}

/** Whether every task has a global of this name. */
export function isStandardGlobal(name: string): boolean {
  return NODE_GLOBALS.has(name) || languageGlobals().has(name);
}
