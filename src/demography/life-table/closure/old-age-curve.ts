import { last, sequence } from "../../../numerics/arrays.js";
import { widthAt } from "../../ages.js";
import { type AgeCounts, fitKannisto, kannistoRate } from "../../laws/kannisto.js";
import type { Schedule } from "../../schedule.js";
import type { CompleteRates } from "../table.js";
import { OLD_AGE } from "./pooling.js";

/** The Human Mortality Database's open age. */
const OPEN_AGE = 110;
/** A curve is fitted to at least this span of ages, reaching below `OLD_AGE` if it must. */
const SHORTEST_SPAN = 15;
const YOUNGEST_FITTED_AGE = 45;
const FEWEST_CELLS = 3;

/**
 * Replaces the rates from `fromAge` on with a Kannisto curve, out to 110+.
 * Null when the old ages do not give a rising curve.
 */
export function closeByKannisto(schedule: Schedule, fromAge: number): CompleteRates | null {
  const cells = oldAgeCells(schedule, fromAge);
  const curve = cells.ages.length >= FEWEST_CELLS ? fitKannisto(cells) : null;
  if (!curve || curve.b <= 0) return null;

  const kept = schedule.ages.filter((age) => age < fromAge).length;
  const step = Math.min(fromAge - schedule.ages[kept - 1] || 1, 5);
  const added = sequence(fromAge, Math.max(OPEN_AGE, fromAge), step);
  const fittedTo = `ages ${Math.floor(cells.ages[0])}-${Math.floor(last(cells.ages))}`;
  const description = `Rates from age ${fromAge} follow a Kannisto curve fitted to ${fittedTo}.`;
  const observed = schedule.counts?.deaths;
  return {
    ages: schedule.ages.slice(0, kept).concat(added),
    mx: schedule.mx
      .slice(0, kept)
      .concat(added.map((age) => kannistoRate(curve, age + (age === last(added) ? 0.5 : step / 2)))),
    deaths: observed
      ? observed.slice(0, kept).concat(added.map((age) => deathsBetween(schedule, observed, age, age + step)))
      : null,
    closure: { method: "KANNISTO", fromAge, description },
    warnings: [],
  };
}

function oldAgeCells(schedule: Schedule, fromAge: number): AgeCounts {
  const { mx, counts } = schedule;
  const top = Math.max(fromAge, schedule.end ?? last(schedule.ages));
  const youngest = Math.max(YOUNGEST_FITTED_AGE, Math.min(OLD_AGE, top - SHORTEST_SPAN));
  const cells = { ages: [] as number[], deaths: [] as number[], exposure: [] as number[] };
  schedule.ages.forEach((age, i) => {
    // An open group has no middle age, unless it is so old that hardly anyone outlives its first year.
    const width = widthAt(schedule, i) ?? (age >= OPEN_AGE ? 1 : null);
    if (age < youngest || width === null) return;
    // Without counts nothing marks a noisy rate as such, so the ones being replaced get no say.
    if (counts ? !(mx[i] >= 0 && counts.exposure[i] > 0) : !(mx[i] > 0 && age < fromAge)) return;
    cells.ages.push(age + width / 2);
    // One death at each age weighs the rates' relative errors equally.
    cells.deaths.push(counts ? counts.deaths[i] : 1);
    cells.exposure.push(counts ? counts.exposure[i] : 1 / mx[i]);
  });
  return cells;
}

function deathsBetween({ ages }: Schedule, deaths: readonly number[], from: number, to: number): number {
  let total = 0;
  for (let i = ages.length - 1; i >= 0 && ages[i] >= from; i--) if (ages[i] < to) total += deaths[i] || 0;
  return total;
}
