import type { Place, SharedStore } from '../../memory/store.js';
import type { Stage, Work } from '../../plan/stage.js';
import type { Failure } from '../../worker/failure.js';
import type { StoredOutcome } from '../../worker/run-part.js';

export interface WorkerSetup {
  readonly store: SharedStore;
  readonly budget: number;
}

/** The bare bytes of a typed array; `type` indexes `ARRAY_TYPES`. */
export interface Gathered {
  readonly place: Place;
  readonly type: number;
}

export interface TaskMessage {
  readonly stage: Stage;
  readonly owner: number;
  readonly parts: readonly {
    readonly index: number;
    readonly work: Work;
    readonly reads: readonly (readonly Place[] | Gathered)[];
  }[];
}

/** Every outcome is a value: piscina loses what an error carries, and takes `throw null` for success. */
export type Reply =
  | { readonly failure: Failure; readonly index: number }
  | {
      readonly parts: readonly StoredOutcome[];
      readonly threadId: number;
      readonly startTime: number;
      readonly endTime: number;
    };
