import type { ErrorCode } from "./error-codes.js";

/**
 * Work was cut short by a limit or a cancellation. It is not a Problem, because code that turns a Problem into a null
 * figure must not swallow it. The message is safe to show.
 */
export class Interruption extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }
}
