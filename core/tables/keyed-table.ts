import type { RecordBuffer } from '../fuse/buffer.js';
import type { Code } from '../fuse/code.js';
import type { Sink } from '../fuse/stream.js';
import { limitBufferGarbage } from '../memory/buffer-garbage.js';
import { KeyIndex } from './key-index.js';

/** A table of values by key, which looks at its size every so often and acts when that passes its budget. */
export abstract class KeyedTable {
  readonly index = new KeyIndex();
  /** Once set, pairs go here instead. */
  diverted: RecordBuffer | undefined = undefined;
  /** How many more changes may pass before the next look. */
  patience: number;
  private readonly interval: number;

  constructor(private readonly budget: number) {
    this.interval = Math.ceil(Math.min(4096, budget / 1024));
    this.patience = this.interval;
  }

  check(): void {
    this.patience = this.interval;
    limitBufferGarbage(this.budget);
    if (this.index.bytes + this.valueBytes() > this.budget) this.overflow();
  }

  protected abstract valueBytes(): number;
  protected abstract overflow(): void;

  /** A sink of pairs. `store` gets the key's slot, the value, and a statement to run whenever the table has grown. */
  protected sinkWith(store: (slot: string, value: string, grown: string, code: Code) => string): Sink {
    return (record, code) =>
      code.pair(record, (key, value) => {
        const table = code.bind(this);
        const grown = `if (--${table}.patience === 0) ${table}.check();`;
        return `if (${table}.diverted !== undefined) ${table}.diverted.addPair(${key}, ${value});
          else { ${code.let(lookUp('add', this.index, key, code), (slot) => store(slot, value, grown, code))} }`;
      });
  }
}

/** An expression for the key's slot. The test for an integer stands in the loop, where V8 learns which way it goes. */
export function lookUp(method: 'add' | 'find', index: KeyIndex, key: string, code: Code): string {
  const name = code.bind(index);
  return `typeof ${key} === 'number' && (${key} | 0) === ${key} ? ${name}.${method}Integer(${key} | 0) : ${name}.${method}(${key})`;
}
