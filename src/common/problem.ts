import type { ErrorCode } from "./error-codes.js";
import type { WarningCode } from "./warning-codes.js";

/** Something that a result's reader should know. The code is stable; the message may change. */
export interface Warning {
  readonly code: WarningCode;
  readonly message: string;
  /** The messages of some further cases. */
  readonly others?: readonly string[];
}

/** Where the input is at fault: a path of argument names, or a place in a file. */
export interface Place {
  readonly field?: readonly string[];
  readonly file?: string;
  readonly line?: number;
}

/** A Problem as plain data, to be stored, sent between threads or shown. */
export interface Fault extends Place {
  readonly code: ErrorCode;
  readonly message: string;
}

/** A request that cannot be met. The message names the culprit and the way out, and is safe to show. */
export class Problem extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly place: Place = {},
  ) {
    super(message);
  }

  static fromFault({ code, message, ...place }: Fault): Problem {
    return new Problem(code, message, place);
  }

  toFault(): Fault {
    return { code: this.code, message: this.message, ...this.place };
  }

  /** The same problem, seen from the input that holds the one at fault. */
  under(...path: string[]): Problem {
    return new Problem(this.code, this.message, { ...this.place, field: [...path, ...(this.place.field ?? [])] });
  }
}

export function invalid(message: string, ...field: string[]): Problem {
  return new Problem("INVALID_INPUT", message, { field });
}

/** The result of `work`, or the Problem that it raised. Any other error is a bug, and passes through. */
export function attempt<T>(work: () => T): T | Problem {
  try {
    return work();
  } catch (error) {
    if (error instanceof Problem) return error;
    throw error;
  }
}

/** Runs `work`, placing any Problem under the given input path. */
export function within<T>(path: readonly string[], work: () => T): T {
  const result = attempt(work);
  if (result instanceof Problem) throw result.under(...path);
  return result;
}

export function orNull<T>(result: T | Problem): T | null {
  return result instanceof Problem ? null : result;
}

export function distinctWarnings(warnings: readonly Warning[]): Warning[] {
  return [...new Map(warnings.map((warning) => [warning.message, warning])).values()];
}
