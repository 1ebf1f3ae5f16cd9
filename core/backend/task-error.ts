import { types } from 'node:util';
import { describe } from '../keys/describe.js';

/** A task failed. The message is that of the error thrown in it, which is the `cause`. */
export class TaskError extends Error {
  /** The name of its class. */
  override readonly name = 'TaskError';

  constructor(
    cause: unknown,
    /** The partition that the task was working on. */
    readonly partition: number,
    message: string = types.isNativeError(cause) ? cause.message : `A task threw ${describe(cause)}`,
  ) {
    super(message, { cause });
  }
}
