import type { ErrorCode } from "./error-codes.js";

/**
 * Why work was cut short. It says nothing about the data, so it is no Problem: code that makes do without a figure
 * which the data cannot give must not make do without this one. The message is safe to show.
 */
export class Interruption extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }
}
