import { type Logger, pino } from "pino";
import type { Settings } from "./settings.js";

/** JSON lines on standard error, which leaves standard output to what a command prints for people. */
export function createLog({ logLevel }: Settings): Logger {
  return pino({ level: logLevel }, pino.destination(2));
}
