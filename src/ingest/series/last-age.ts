// Whether a highest age without a plus sign is one more in the run, or holds everyone older.
import { differences, groupBy, last, sum } from "../../numerics/arrays.js";
import type { CellBuffer } from "./cell-buffer.js";

const RUN_LENGTH = 6;
/** By the groups' width, the highest last age that is tested. Above it an open interval holds little more than a closed one. */
const OLDEST_TESTED: Readonly<Record<number, number>> = { 1: 94, 5: 75 };
/** How far a count may lie from its run, as a factor. */
const TOLERANCE = 1.3;
/** Smaller counts stray further than that by chance. */
const LEAST_COUNT = 50;

/** The bare highest ages at which each measure's counts, over the whole file, continue the run before them. */
export function closedLastAges(buffers: readonly CellBuffer[]): Set<number> {
  const counts = buffers.filter(({ subject }) => subject.measure !== "RATE" && subject.measure !== "BIRTHS");
  const bare = counts.flatMap((buffer) => {
    const { groups, starts } = buffer.pattern.labels;
    const isBare = groups.some(({ from, end }) => from === last(starts) && end === null);
    return isBare ? [{ buffer, starts }] : [];
  });
  const byTop = [...groupBy(bare, ({ starts }) => last(starts))].filter(([, same]) =>
    [...groupBy(same, ({ buffer }) => buffer.subject.measure).values()].every((alike) =>
      continuesRun(
        alike.map(({ buffer }) => buffer),
        alike.reduce((fullest, { starts }) => (starts.length > fullest.length ? starts : fullest), alike[0].starts),
      ),
    ),
  );
  return new Set(byTop.map(([top]) => top));
}

function continuesRun(buffers: readonly CellBuffer[], starts: readonly number[]): boolean {
  const ages = starts.slice(-RUN_LENGTH);
  const [width, ...others] = differences(ages);
  if (ages.length < RUN_LENGTH || others.some((other) => other !== width) || !(last(ages) <= OLDEST_TESTED[width]))
    return false;
  const totals = ages.map(() => 0);
  for (const buffer of buffers) {
    for (const [, entries] of buffer.entriesByCause()) {
      for (const { age, value } of entries) {
        const at = typeof age === "object" ? ages.indexOf(age.from) : -1;
        if (at >= 0) totals[at] += value || 0;
      }
    }
  }
  const [earlier, later] = [sum(totals.slice(-5, -3)), sum(totals.slice(-3, -1))];
  const expected = (later / 2) * (later / earlier) ** 0.75;
  return expected >= LEAST_COUNT && last(totals) < TOLERANCE * expected && last(totals) > expected / TOLERANCE;
}
