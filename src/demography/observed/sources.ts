import { commonGrid } from "../core/ages.js";
import type { Series } from "../core/series.js";
import type { Sex } from "../core/sex.js";
import type { Dataset } from "./dataset.js";
import { exposureOrSum, periodOf } from "./period.js";

const BOTH_SEXES = ["FEMALE", "MALE"] as const;

/** The stored series that `periodOf` works a year's death rates and counts out from; none if it has no rates. */
export function sourcesOf(data: Dataset, sex: Sex, year: number): readonly Series[] {
  const period = periodOf(data, sex, year);
  if (!period) return [];
  const [deaths, rates] = [data.find(sex, year, "DEATHS"), data.find(sex, year, "RATE")];
  const exposure = exposureOrSum(data, sex, year);
  if (sex === "TOTAL" && !deaths && !rates) {
    const bySex = BOTH_SEXES.map((each) => sourcesOf(data, each, year));
    if (bySex.every((sources) => sources.length > 0)) return bySex.flat();
  }

  const ofSexes = sex === "TOTAL" ? BOTH_SEXES.flatMap((each) => data.find(each, year, "DEATHS") ?? []) : [];
  const dead = deaths ? [deaths] : ofSexes.length === BOTH_SEXES.length ? ofSexes : [];
  if (exposure && dead.length > 0 && commonGrid([...dead, exposure])) return [...dead, ...exposure.sources];
  const counts = period.schedule.counts ? (exposure?.sources ?? dead) : [];
  return rates ? [rates, ...counts] : counts;
}
