import { Problem } from "../../common/problem.js";
import { commonGrid, sumInto } from "../core/ages.js";
import type { Dataset } from "../observed/dataset.js";
import { ObservedMortality } from "../observed/observed.js";
import { type AgeYearRow, type AgeYearTable, yearsInForce } from "./age-year-table.js";

/** Men's share of the deaths at each age, for the wanted years. A year without counts takes the one before it. */
export function maleShares(data: Dataset, wanted: readonly number[]): AgeYearTable {
  const [women, men] = [new ObservedMortality(data, "FEMALE"), new ObservedMortality(data, "MALE")];
  const rows = women.years.flatMap((year) => (men.years.includes(year) && sharesIn(year, women, men)) || []);
  if (rows.length === 0) {
    throw new Problem(
      "COUNTS_NEEDED",
      `An adjustment of one sex reaches both sexes together through that sex's share of deaths, and ${data.code} has no deaths by sex.`,
    );
  }
  const needed = yearsInForce(
    rows.map((row) => row.year),
    wanted,
  );
  return rows.filter((row) => needed.includes(row.year));
}

/** An age at which nobody died takes the share of the age below it. */
function sharesIn(year: number, women: ObservedMortality, men: ObservedMortality): AgeYearRow | null {
  const schedules = [women.period(year).schedule, men.period(year).schedule];
  const grid = commonGrid(schedules);
  if (!grid) return null;
  const [female, male] = schedules.map(
    (schedule) => schedule.counts && sumInto(schedule.counts.deaths, schedule, grid),
  );
  if (!female || !male) return null;
  let share = 0.5;
  const values = male.map((deaths, i) => {
    if (deaths + female[i] > 0) share = deaths / (deaths + female[i]);
    return share;
  });
  return { year, ages: grid.ages, values };
}
