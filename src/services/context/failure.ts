import { Interruption } from "../../common/interruption.js";
import type { Fault } from "../../common/problem.js";
import { isOutage } from "../../store/database.js";

/** What a caller is told of an error that is no Problem: never its SQL or its stack. */
export function describeFailure(error: unknown): Fault {
  if (error instanceof Interruption) return { code: error.code, message: error.message };
  return isOutage(error)
    ? { code: "UNAVAILABLE", message: "The database does not answer. Try again shortly." }
    : { code: "INTERNAL_SERVER_ERROR", message: "The server failed to answer this. Its log says why." };
}
