import { Interruption } from "../../common/interruption.js";
import type { Fault } from "../../common/problem.js";
import { isOutage, isUnencodable } from "../../store/faults.js";

export const OUTAGE = new Interruption("UNAVAILABLE", "The database does not answer. Try again shortly.");

/** What a caller is told of an error that is no Problem: never its SQL or its stack. */
export function describeFailure(error: unknown): Fault {
  if (error instanceof Interruption) return { code: error.code, message: error.message };
  if (isOutage(error)) return describeFailure(OUTAGE);
  if (isUnencodable(error)) {
    const message = "The database's encoding cannot hold this text. Its operator should move it to one in UTF8.";
    return { code: "INVALID_INPUT", message };
  }
  return { code: "INTERNAL_SERVER_ERROR", message: "The server failed to answer this. Its log says why." };
}
