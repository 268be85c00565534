import { constants } from "node:os";
import { readSettings } from "../server/settings.js";
import { createLog } from "../server/start.js";
import { type Outcome, Refusal } from "../services/outcome.js";
import { Scope } from "../services/scope.js";
import { openServices } from "../services/services.js";
import { stopSignal } from "./stop-signal.js";

/** Works on the database directly, whether or not a server is running. Whoever can reach it needs no key. */
export async function asAdmin(work: (scope: Scope) => Promise<void>): Promise<void> {
  const settings = readSettings(process.env);
  const interrupted = stopSignal();
  const services = await openServices(settings, createLog(settings));
  try {
    const signal = await Promise.race([
      work(new Scope(services, { name: "command line", role: "ADMIN" })),
      interrupted,
    ]);
    if (signal) process.exitCode = 128 + constants.signals[signal];
  } finally {
    await services.close();
  }
}

export function valueOrRefusal<T>({ value, faults }: Outcome<T>): T {
  if (value === null) throw new Refusal(faults);
  return value;
}
