import chiSquareQuantile from "@stdlib/stats-base-dists-chisquare-quantile";
import { distinctWarnings, Problem, type Warning } from "../../common/problem.js";
import { last, sum } from "../../numerics/arrays.js";
import type { Interval } from "../../numerics/intervals.js";
import { type AgeGrid, ageLabel, commonGrid, describeAges, intervalHolding, sumInto } from "../core/ages.js";
import { addSchedules } from "../core/schedule.js";
import { describeSex } from "../core/sex.js";
import { RISING_FROM } from "../life-table/closure/completion.js";
import { type Derived, totalOfSex } from "./counts.js";
import type { ObservedMortality } from "./observed.js";
import { deathsOf, exposureOrSum, type Period } from "./period.js";
import { withStationaryCounts } from "./through-old-age.js";

/** Indirect standardisation. */
export interface MortalityRatio {
  readonly observed: number;
  readonly expected: number;
  readonly value: number;
  readonly warnings: readonly Warning[];
}

/** A population's deaths over those that a standard's rates would give it. Its deaths need no ages. */
export function mortalityRatio(
  own: ObservedMortality,
  years: readonly number[],
  standardIn: (year: number) => Period,
): MortalityRatio {
  const { data, sex } = own;
  const byYear = years.map((year) => {
    const refusal = (what: string): Problem =>
      new Problem("COUNTS_NEEDED", `For ${describeSex(sex)} ${year}, ${data.code} ${what}.`);
    const total = totalOfSex(sex, (each) => data.find(each, year, "DEATHS"));
    const [deaths, people] = [deathsOf(data, sex, year), exposureOrSum(data, sex, year)];
    if (total === null || !deaths || !people)
      throw refusal(`needs its ${people ? "deaths, with none missing" : "population by age"}`);
    // Observed and expected deaths must be of the same ages.
    const shared = commonGrid([deaths, people]);
    if (!shared) throw refusal("has deaths and population that share no age interval");
    const observed = sameSpan(deaths, shared) ? total : sum(sumInto(deaths.values, deaths, shared));
    const exposure = withinSpan(people, shared);
    const message = `Deaths and population cover different ages, so the ratio is that of ages ${describeAges(shared)}.`;
    const narrowed: Warning[] = sameSpan(deaths, people) ? [] : [{ code: "AGES_REGROUPED", message }];
    const { schedule, warnings } = standardIn(year);
    const grid = commonGrid([exposure, schedule]);
    if (!grid || !sameSpan(grid, exposure) || last(grid.ages) < RISING_FROM.lowest) {
      throw refusal(
        `has ages ${describeAges(exposure)}, and the standard ${describeAges(schedule)}; they must share groups from the first age into old age`,
      );
    }
    const rates = addSchedules([schedule.counts ? schedule : withStationaryCounts(schedule)], grid)?.mx ?? [];
    const parts = sumInto(exposure.values, exposure, grid).map((lived, i) => (lived === 0 ? 0 : lived * rates[i]));
    // At the highest ages the standard may have had nobody alive.
    const gap = parts.findIndex((part, i) => Number.isNaN(part) && grid.ages[i] < 100);
    if (gap >= 0)
      throw new Problem("MISSING_RATE", `Age ${ageLabel(grid, gap)} has no exposure, or no rate in the standard.`);
    return { observed, expected: sum(parts.filter(Boolean)), warnings: [...narrowed, ...warnings] };
  });
  const [observed, expected] = (["observed", "expected"] as const).map((name) => sum(byYear.map((each) => each[name])));
  if (!(expected > 0)) throw new Problem("NO_DEATHS", "The standard's rates give these people no deaths.");
  return {
    observed,
    expected,
    value: observed / expected,
    warnings: distinctWarnings(byYear.flatMap(({ warnings }) => warnings)),
  };
}

function sameSpan(a: AgeGrid, b: AgeGrid): boolean {
  return a.ages[0] === b.ages[0] && a.end === b.end;
}

/** The intervals of some counts that lie within a coarser grid. */
function withinSpan(counts: Derived, span: AgeGrid): Derived {
  const grid = { ages: counts.ages.filter((age) => intervalHolding(span, age) >= 0), end: span.end };
  return { ...counts, ...grid, values: sumInto(counts.values, counts, grid) };
}

/** Garwood's (1936) exact limits for a Poisson count, over the expected one. */
export function ratioInterval({ observed, expected }: MortalityRatio, level: number): Interval {
  const limit = (probability: number, count: number): number =>
    count > 0 ? chiSquareQuantile(probability, 2 * count) / (2 * expected) : 0;
  return { lower: limit((1 - level) / 2, observed), upper: limit((1 + level) / 2, observed + 1) };
}
