import type { Warning } from "../demography/problem.js";
import { isOutage } from "../store/database.js";

/** What a caller is told of an unexpected error: never its SQL or its stack. */
export function describeFailure(error: unknown): Warning {
  return isOutage(error)
    ? { code: "UNAVAILABLE", message: "The database does not answer. Try again shortly." }
    : { code: "INTERNAL_SERVER_ERROR", message: "The server failed to answer this. Its log says why." };
}
