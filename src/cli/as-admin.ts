import { once } from "node:events";
import { createLog } from "../server/log.js";
import { readSettings } from "../server/settings.js";
import { type Outcome, Refusal } from "../services/context/outcome.js";
import { Scope } from "../services/context/scope.js";
import { openServices } from "../services/services.js";
import { untilStopped } from "./stop-signal.js";

/** Works on the database directly, whether or not a server is running. Whoever can reach it needs no key. */
export function asAdmin(work: (scope: Scope) => Promise<void>): Promise<void> {
  return untilStopped(async (signal) => {
    const settings = readSettings(process.env);
    const services = await openServices(settings, createLog(settings));
    try {
      signal.throwIfAborted();
      await Promise.race([work(new Scope(services, { name: "command line", role: "ADMIN" })), once(signal, "abort")]);
    } finally {
      await services.close();
    }
  });
}

export function valueOrRefusal<T>({ value, faults }: Outcome<T>): T {
  if (value === null) throw new Refusal(faults);
  return value;
}
