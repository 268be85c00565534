import type { Notes } from "../notes.js";
import { needs } from "../source.js";
import type { CellBuffer } from "./cell-buffer.js";

/** Rounding and suppressed cells leave a total this far from its parts. */
const TOTAL_MARGIN = 0.02;
const LARGEST_UNKNOWN_SHARE = 0.25;

/** Some offices code all ages as 999, and others an unknown age. The size of all a file's counts of one measure tells which. */
export function meaningOf999(buffers: readonly CellBuffer[], notes: Notes): "TOTAL" | "UNKNOWN" {
  let [coded, aged, line] = [0, 0, 0];
  for (const buffer of buffers) {
    if (buffer.subject.measure === "RATE") return "TOTAL";
    for (const entry of buffer.entries) {
      if (typeof entry.age === "object") aged += entry.value || 0;
      if (entry.age !== "999") continue;
      coded += entry.value || 0;
      line ||= entry.line;
    }
  }
  const isTotal = Math.abs(coded - aged) <= TOTAL_MARGIN * aged;
  const remedy = "map it with the labels of columns";
  if (!isTotal && coded > LARGEST_UNKNOWN_SHARE * aged) {
    const message = `Age 999 has too many to be an unknown age, and is not the sum of the others. Say which it is: ${remedy}.`;
    throw needs("columns", "INVALID_VALUE", message, line);
  }
  const meaning = isTotal ? "all ages, since it is their sum" : "an unknown age, since it has so few";
  notes.say("AGE_999_ASSUMED", `Age 999 is read as ${meaning}. If that is wrong, ${remedy}.`);
  return isTotal ? "TOTAL" : "UNKNOWN";
}
