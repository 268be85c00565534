import { invalid, within } from "../../common/problem.js";
import { last } from "../../numerics/arrays.js";
import { regroupCounts } from "../core/regroup.js";
import {
  meanPopulation,
  type Schedule,
  scheduleFromCounts,
  scheduleFromRates,
  spreadProRata,
  UNKNOWN_AGES_SPREAD,
} from "../core/schedule.js";
import type { Sex } from "../core/sex.js";
import { onRequestedAges } from "./abridge.js";
import { type Conventions, DEFAULT_CONVENTIONS, resolveConventions } from "./conventions.js";
import { tableFromGivenLaw } from "./from-law.js";
import { type Probabilities, ratesFromProbabilities, withLastProbabilityKept } from "./from-probabilities.js";
import { type ScheduleOrigin, tableFromSchedule } from "./from-schedule.js";
import { checkTableInput, type TableInput } from "./input-checks.js";
import type { LifeTable } from "./table.js";

type Given = Pick<ScheduleOrigin, "source" | "warnings" | "derivedAx" | "stopsAt"> & { readonly schedule: Schedule };

export function tableFromInput(input: TableInput): LifeTable {
  checkTableInput(input);
  const conventions = within(["options"], () => resolveConventions(input.options, defaultsFor(input)));
  if (conventions.oldAgeExposure !== "REGISTERED") {
    throw invalid(
      "Extinct cohorts need the deaths of many years. Import them, and ask the population.",
      "options",
      "oldAgeExposure",
    );
  }
  const sex = input.sex ?? "TOTAL";
  if (input.law) {
    const table = tableFromGivenLaw(input.law, input.ages[0], sex, conventions);
    return onRequestedAges(table, { ...conventions, ages: conventions.ages ?? input.ages });
  }
  const given = scheduleOf(input, sex, conventions);
  const { schedule, warnings, completedYears } = regroupCounts(given.schedule, conventions.regroupAges);
  // Probabilities are per birth already.
  const applied: Conventions = given.derivedAx ? { ...conventions, infantRate: "EXPOSURE" } : conventions;
  const table = tableFromSchedule(schedule, applied, {
    sex,
    source: given.source,
    warnings: [...(given.warnings ?? []), ...warnings],
    suppliedAx: input.ax,
    derivedAx: given.derivedAx,
    stopsAt: given.stopsAt,
    completedYears,
    births: input.births,
    isData: true,
    growthFrom: (age) => (age === last(input.ages) ? (input.openAgeGrowth ?? null) : null),
  });
  return onRequestedAges(table, conventions);
}

function defaultsFor({ lx, births }: TableInput): Conventions {
  const radix = lx?.[0] ?? DEFAULT_CONVENTIONS.radix;
  return { ...DEFAULT_CONVENTIONS, radix, infantRate: births === undefined ? "EXPOSURE" : "BIRTHS" };
}

function scheduleOf(input: TableInput, sex: Sex, conventions: Conventions): Given {
  const { ages, deaths = [], mx, qx, lx, ax, populationStart = [], populationEnd = [], unknownAgeDeaths = 0 } = input;
  if (mx) return { schedule: scheduleFromRates({ ages, end: null }, mx), source: "Given death rates" };
  if (qx) return fromProbabilities(withLastProbabilityKept({ ages, qx, ax, sex }), conventions, "Given probabilities");
  if (lx) return fromProbabilities({ ...probabilitiesOf(ages, lx, ax), sex }, conventions, "Given survivors");

  const exposure =
    input.exposure ??
    populationStart.map((start, i) => meanPopulation(start, populationEnd[i], conventions.populationMean));
  return {
    schedule: scheduleFromCounts({ ages, end: null }, { deaths: spreadProRata(deaths, unknownAgeDeaths), exposure }),
    source: "Given counts",
    warnings: unknownAgeDeaths > 0 ? [UNKNOWN_AGES_SPREAD] : [],
  };
}

function fromProbabilities(given: Probabilities, conventions: Conventions, source: string): Given {
  const { ages, mx, ax, ...rest } = ratesFromProbabilities(given, conventions);
  return { schedule: scheduleFromRates({ ages, end: null }, mx), derivedAx: ax, ...rest, source };
}

/** Survivors that reach zero end the table: the last of them die, on average, halfway through their interval. */
function probabilitiesOf(
  allAges: readonly number[],
  lx: readonly number[],
  supplied?: readonly number[],
): Omit<Probabilities, "sex"> {
  const ages = allAges.filter((_, i) => lx[i] > 0);
  const qx = ages.map((_, i) => 1 - (lx[i + 1] ?? 0) / lx[i]);
  if (supplied || ages.length === allAges.length) return { ages, qx, ax: supplied };
  return { ages, qx, ax: ages.map((age, i) => (age === last(ages) ? (allAges[i + 1] - age) / 2 : NaN)) };
}
