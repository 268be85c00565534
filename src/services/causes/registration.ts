import { Problem } from "../../common/problem.js";
import { describeRuns } from "../../common/range.js";
import {
  addCauseCounts,
  type CauseCounts,
  type Registration,
  type RegistrationRules,
  registrationOf,
} from "../../demography/causes/index.js";
import { describeSex, type Sex } from "../../demography/core/index.js";
import { type Conventions, DEFAULT_CONVENTIONS } from "../../demography/life-table/index.js";
import { pooledYears } from "../../demography/observed/index.js";
import { distinctSorted } from "../../numerics/arrays.js";
import type { Scope } from "../context/scope.js";
import type { LoadedData } from "../data/datasets.js";
import { observedIn } from "../mortality/recipe.js";

/** The data and sex whose causes are read. A `MortalitySource` is one. */
export interface CauseSource {
  readonly data: LoadedData;
  readonly sex: Sex;
}

/** The observed years with causes, ascending. Both sexes have those of their own, and those that each sex has. */
export function causeYearsOf({ data, sex }: CauseSource): number[] {
  const men = new Set(importedYears(data, "MALE"));
  const ofEach = sex === "TOTAL" ? importedYears(data, "FEMALE").filter((year) => men.has(year)) : [];
  return distinctSorted([...importedYears(data, sex), ...ofEach]);
}

/** The causes of an observed year, or of the years pooled with it, set against its deaths from all causes. */
export async function registrationIn(
  scope: Scope,
  source: CauseSource,
  year: number,
  rules: RegistrationRules,
  conventions: Conventions = DEFAULT_CONVENTIONS,
): Promise<Registration> {
  const { data, sex } = source;
  const years = pooledYears(year, conventions);
  const known = causeYearsOf(source);
  const absent = years.find((each) => !known.includes(each));
  if (absent !== undefined) throw noCauses(source, `for ${absent}`);

  const imported = importedYears(data, sex);
  const keys = years.flatMap((each) =>
    (imported.includes(each) ? [sex] : (["FEMALE", "MALE"] as const)).map((own) => ({ sex: own, year: each })),
  );
  const parts = await Promise.all(
    keys.map((key) => scope.loadShared(() => scope.services.datasets.loadCauses(data, key))),
  );
  const observed = observedIn(data.dataset, sex);
  const hasRates = years.every((each) => observed.years.includes(each));
  const schedule = hasRates ? observed.period(year, conventions).schedule : null;
  return registrationOf(year, added(parts, data), schedule, rules);
}

export function noCauses(source: CauseSource, when: string): Problem {
  const years = causeYearsOf(source);
  const way =
    years.length > 0
      ? `it has them for ${describeRuns(years)}`
      : "import a file with a cause column, or one of the WHO Mortality Database";
  const whose = `${source.data.record.code} has no ${describeSex(source.sex)} causes of death`;
  return new Problem("NO_CAUSE_DATA", `${whose} ${when}; ${way}.`);
}

function importedYears({ causeYears }: LoadedData, sex: Sex): number[] {
  return causeYears.filter((each) => each.sex === sex).map((each) => each.year);
}

function added(parts: readonly CauseCounts[], { record }: LoadedData): CauseCounts {
  const counts = parts.length === 1 ? parts[0] : addCauseCounts(parts);
  if (counts) return counts;
  throw new Problem(
    "INCOMPLETE_DATA",
    `${record.code} has rates by cause but no exposure on their ages, so sexes or years cannot be added up.`,
  );
}
