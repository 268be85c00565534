import type { Warning } from "../demography/problem.js";
import { isOutage } from "../store/database.js";
import { Interruption } from "./computing/interruption.js";

/** What a caller is told of an error that is no Problem: never its SQL or its stack. */
export function describeFailure(error: unknown): Warning {
  if (error instanceof Interruption) return { code: error.code, message: error.message };
  return isOutage(error)
    ? { code: "UNAVAILABLE", message: "The database does not answer. Try again shortly." }
    : { code: "INTERNAL_SERVER_ERROR", message: "The server failed to answer this. Its log says why." };
}
