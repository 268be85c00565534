import { distinctWarnings, type Warning } from "../../common/problem.js";
import { commonGrid, describeAges, sameGrid, sumInto } from "../core/ages.js";
import type { Regrouped } from "../core/regroup.js";
import {
  addSchedules,
  MODELLED_DATA,
  type PopulationMean,
  type Schedule,
  scheduleFromCounts,
  scheduleFromRates,
  UNKNOWN_AGES_SPREAD,
} from "../core/schedule.js";
import type { Series } from "../core/series.js";
import type { Sex } from "../core/sex.js";
import { type Derived, exposureOf, totalOfSex, withUnknownAgesSpread } from "./counts.js";
import type { Dataset } from "./dataset.js";

/** What the analyses use for one sex and year. */
export interface Period extends Regrouped {
  readonly births: number | null;
}

const periodsOfDataset = new WeakMap<Dataset, Map<string, Period | null>>();

/** Null when the year's data gives no death rates. Counts are preferred to imported rates. */
export function periodOf(data: Dataset, sex: Sex, year: number, mean: PopulationMean = "ARITHMETIC"): Period | null {
  if (!data.years.includes(year)) return null;
  const periods = periodsOfDataset.get(data) ?? new Map<string, Period | null>();
  const key = `${sex} ${year} ${mean}`;
  if (!periods.has(key)) {
    const rates = ratesOf(data, sex, year, mean);
    const births = totalOfSex(sex, (each) => data.find(each, year, "BIRTHS"));
    periodsOfDataset.set(data, periods.set(key, rates && { ...rates, births }));
  }
  return periods.get(key) ?? null;
}

function ratesOf(data: Dataset, sex: Sex, year: number, mean: PopulationMean): Regrouped | null {
  const imported = data.find(sex, year, "DEATHS") ?? data.find(sex, year, "RATE");
  if (sex !== "TOTAL" || imported) return ownPeriod(data, sex, year, mean);

  const [female, male] = [ownPeriod(data, "FEMALE", year, mean), ownPeriod(data, "MALE", year, mean)];
  const schedule = female && male && addSchedules([female.schedule, male.schedule]);
  if (!schedule) return ownPeriod(data, sex, year, mean);
  return { schedule, warnings: distinctWarnings([...female.warnings, ...male.warnings]) };
}

/** Why a year that has some data gives no rates; null when it has none at all. */
export function whatIsMissing(data: Dataset, sex: Sex, year: number): string | null {
  const deaths = deathsOf(data, sex, year);
  const exposure = exposureOrSum(data, sex, year);
  if (deaths && exposure) return "deaths and exposure that share no age interval";
  if (deaths) return "deaths but no exposure (import person-years, or the population at mid-year or at both its ends)";
  if (exposure) return "exposure but no deaths";
  const ratesBySex = data.find("FEMALE", year, "RATE") && data.find("MALE", year, "RATE");
  return sex === "TOTAL" && ratesBySex ? "rates for each sex but no counts to combine them by" : null;
}

function ownPeriod(data: Dataset, sex: Sex, year: number, mean: PopulationMean): Regrouped | null {
  const deaths = deathsOf(data, sex, year);
  const exposure = exposureOrSum(data, sex, year, mean);
  const grid = deaths && exposure && commonGrid([deaths, exposure]);
  if (grid) {
    const counts = {
      deaths: sumInto(deaths.values, deaths, grid),
      exposure: sumInto(exposure.values, exposure, grid),
    };
    const warnings = warningsOf([...deaths.sources, ...exposure.sources]);
    if (grid.ages.length < deaths.ages.length) {
      const message = `Deaths and exposure come in different age groups, and were added up to the ${grid.ages.length} that they share (${describeAges(grid)}).`;
      warnings.push({ code: "AGES_REGROUPED", message });
    }
    return { schedule: scheduleFromCounts(grid, counts), warnings };
  }

  const rates = data.find(sex, year, "RATE");
  return rates ? { schedule: scheduleWithRates(rates, deaths, exposure), warnings: warningsOf([rates]) } : null;
}

/** Imported rates, with the count that they and one other count imply. */
function scheduleWithRates(rates: Series, deaths: Derived | null, exposure: Derived | null): Schedule {
  const schedule = scheduleFromRates(rates, rates.values);
  const other = exposure ?? deaths;
  const shared = other && commonGrid([rates, other]);
  if (!shared || !sameGrid(shared, rates)) return schedule;

  const known = sumInto(other.values, other, rates);
  const counts = exposure
    ? { exposure: known, deaths: known.map((years, i) => years * rates.values[i]) }
    : { deaths: known, exposure: known.map((count, i) => (rates.values[i] > 0 ? count / rates.values[i] : NaN)) };
  return { ...schedule, counts };
}

export function deathsOf(data: Dataset, sex: Sex, year: number): Derived | null {
  return orSumOfSexes(sex, (each) => {
    const series = data.find(each, year, "DEATHS");
    return series ? withUnknownAgesSpread(series) : null;
  });
}

export function exposureOrSum(data: Dataset, sex: Sex, year: number, mean?: PopulationMean): Derived | null {
  return orSumOfSexes(sex, (each) => exposureOf(data, each, year, mean));
}

function orSumOfSexes(sex: Sex, find: (sex: Sex) => Derived | null): Derived | null {
  const own = find(sex);
  if (own || sex !== "TOTAL") return own;
  const [female, male] = [find("FEMALE"), find("MALE")];
  const grid = female && male && commonGrid([female, male]);
  if (!grid) return null;
  const [women, men] = [female, male].map((part) => sumInto(part.values, part, grid));
  return { ...grid, values: women.map((count, i) => count + men[i]), sources: [...female.sources, ...male.sources] };
}

function warningsOf(sources: readonly Series[]): Warning[] {
  const warnings: Warning[] = [];
  if (sources.some((series) => series.modelled)) warnings.push(MODELLED_DATA);
  if (sources.some((series) => series.unknownAge > 0)) warnings.push(UNKNOWN_AGES_SPREAD);
  if (sources.some((series) => series.countDate === "CENSUS")) {
    warnings.push({
      code: "EXPOSURE_FROM_CENSUS",
      message: "Exposure is the population that the census counts imply for 30 June.",
    });
  }
  return warnings;
}
