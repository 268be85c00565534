import { attempt, invalid, Problem, type Warning } from "../../../../common/problem.js";
import { describeRuns, type Range } from "../../../../common/range.js";
import { distinctSorted, last, mean, sum } from "../../../../numerics/arrays.js";
import type { Schedule } from "../../../core/schedule.js";
import type { Sex } from "../../../core/sex.js";
import { freeParameterCount, hasMovableOrigin } from "../../../laws/definition.js";
import { costOfLaw, fitLaw, type LawFit } from "../../../laws/fit.js";
import { coversAllAges, LAWS, type Law } from "../../../laws/laws.js";
import { modernYears, needSingleAges } from "../../default-cells.js";
import { detailsOf, type Family } from "../../family.js";
import type { Estimate, ResolvedModelSpec } from "../../model.js";
import type { Surface } from "../../surface.js";
import { type LawHistory, logCurveOf, scalesOf } from "./history.js";
import { parametersAt, projectLaw } from "./projection.js";

interface LawOptions {
  /** `sex` is no option of the API: it is the data's, for a law with a parameter that is fixed by sex. */
  readonly lawTrend?: { readonly law: Law; readonly by?: "PERIOD" | "COHORT"; readonly sex?: Sex };
}

/** A generation seen at fewer of the ages than this share has too little of the curve. */
const LEAST_COVERAGE = 2 / 3;
const FEWEST_COHORTS = 3;
/** The yearly deaths needed for each parameter. With fewer, neither their search nor their simulation settles. */
const FEWEST_DEATHS_PER_PARAMETER = 10;
const NUDGE = 1e-6;

/** A law fitted to each year or generation, whose parameters are then forecast. */
export const LAW_PARAMETERS: Family<LawOptions, LawHistory> = {
  label: "A law's parameters",
  estimators: ["POISSON", "WEIGHTED_LEAST_SQUARES"],
  options: ["lawTrend"],
  requiredOptions: ["lawTrend"],
  traits: {
    jumpOff: "FITTED",
    isCoherent: false,
    suitsSparseCounts: false,
    dampsTrend: false,
    hasFewFactors: false,
    refitShare: 1,
  },
  indexCount: ({ lawTrend }) => (lawTrend && lawTrend.by !== "COHORT" ? LAWS[lawTrend.law].parameters.length : 0),
  cost: ({ years }, { lawTrend }) => (lawTrend ? years * costOfLaw(lawTrend.law, "LOCAL") : 0),
  describe(model) {
    const { law, by } = detailsOf(model);
    return `The ${LAWS[law].title} law fitted to each ${by === "PERIOD" ? "year" : "generation"} of ${describeRuns(model.years)}`;
  },
  whenForecast: modernYears,
  defaults(request, { sex }) {
    const { law, by = "PERIOD" } = chosenLaw(request);
    return { ...request, lawTrend: { law, by, sex }, ages: request.ages ?? usualAges(law), needsClosedAges: true };
  },
  fit,
  logRates(model, t) {
    const { grid, years } = model;
    const history = detailsOf(model);
    return grid.ages.map((age, x) => {
      const time = history.by === "PERIOD" ? years[t] : years[t] - age;
      return logCurveOf(history, parametersAt(history, time), grid)(x);
    });
  },
  project: projectLaw,
};

function chosenLaw({ lawTrend }: LawOptions): NonNullable<LawOptions["lawTrend"]> {
  if (lawTrend) return lawTrend;
  throw invalid("LAW_PARAMETERS needs a law, such as lawTrend: { law: KANNISTO }.", "lawTrend");
}

function usualAges(law: Law): Range {
  return coversAllAges(law) ? { to: 89 } : { from: 60, to: law.startsWith("KANNISTO") ? 99 : 89 };
}

function fit(spec: ResolvedModelSpec & LawOptions, surface: Surface): Estimate<LawHistory> {
  const { law, by = "PERIOD", sex } = chosenLaw(spec);
  const { grid, years } = surface;
  if (by === "COHORT") needSingleAges(spec, "A law for each generation");
  const times = by === "PERIOD" ? years : coveredCohorts(surface);
  checkDeaths(law, surface);
  // Counted from the middle age, the level and the slope move almost independently.
  const originAge = hasMovableOrigin(LAWS[law]) ? Math.round(mean(grid.ages)) : 0;
  const estimator = spec.estimator === "POISSON" ? "POISSON" : "LOG_LEAST_SQUARES";

  const fits: LawFit[] = [];
  for (const time of times) {
    const schedule = scheduleAlong(surface, (age) => (by === "PERIOD" ? time : time + age));
    // Starting from the one before keeps the fits on one peak of the likelihood.
    const next = attempt(() =>
      fitLaw(
        schedule,
        { law, ages: {}, estimator, originAge, sex },
        { reach: "LOCAL", start: fits.at(-1)?.parameters },
      ),
    );
    if (next instanceof Problem) throw new Problem(next.code, `For ${time}: ${next.message}`, next.place);
    fits.push(next);
  }
  const values = LAWS[law].parameters.map((_, j) => fits.map(({ parameters }) => parameters[j]));
  const history: LawHistory = { law, by, originAge, times, values };
  return {
    ...(by === "PERIOD" ? tangentOf(history, surface) : { ax: null, terms: [] }),
    parameterCount: freeParameterCount(LAWS[law]) * times.length,
    converged: fits.every(({ converged }) => converged),
    warnings: warningsOf(history, fits),
    details: history,
  };
}

function checkDeaths(law: Law, { counts, years }: Surface): void {
  const { title } = LAWS[law];
  const needed = FEWEST_DEATHS_PER_PARAMETER * freeParameterCount(LAWS[law]);
  const yearly = counts ? counts.deaths.reduce((total, deaths) => total + deaths, 0) / years.length : Infinity;
  if (yearly >= needed) return;
  const message = `The ${title} law needs ${needed} deaths a year to show a trend, and these ages have ${Math.floor(yearly)}. Use a law with fewer parameters, or leave models out for the recommended method.`;
  throw new Problem("TOO_FEW_DEATHS", message, { field: ["lawTrend", "law"] });
}

function coveredCohorts({ grid, years }: Surface): number[] {
  const births = distinctSorted(years.flatMap((year) => grid.ages.map((age) => year - age)));
  const fitted = new Set(years);
  const fewest = Math.ceil(LEAST_COVERAGE * grid.ages.length);
  const covered = births.filter((born) => grid.ages.filter((age) => fitted.has(born + age)).length >= fewest);
  if (covered.length >= FEWEST_COHORTS) return covered;
  const message = `A generation must be seen at ${fewest} of these ${grid.ages.length} ages, and ${covered.length} are, where ${FEWEST_COHORTS} are needed. Fit more years or fewer ages.`;
  throw new Problem("TOO_FEW_YEARS", message, { field: ["years"] });
}

function scheduleAlong({ grid, years, mx, counts }: Surface, yearAt: (age: number) => number): Schedule {
  const pick = (cells: Float64Array): number[] =>
    grid.ages.map((age, x) => {
      const t = years.indexOf(yearAt(age));
      return t < 0 ? NaN : cells[x * years.length + t];
    });
  return { ...grid, mx: pick(mx), counts: counts && { deaths: pick(counts.deaths), exposure: pick(counts.exposure) } };
}

/** A term for each parameter, with its effect on the last year's log rates, so that any index model can forecast it. */
function tangentOf(history: LawHistory, { grid }: Surface): Pick<Estimate, "ax" | "terms"> {
  const scales = scalesOf(history);
  const point = scales.map(({ indices }) => last(indices));
  const logRates = (at: readonly number[]): number[] => {
    const curve = logCurveOf(
      history,
      scales.map((scale, j) => scale.valueAt(at[j])),
      grid,
    );
    return grid.ages.map((_, x) => curve(x));
  };
  const here = logRates(point);
  const terms = scales.map(({ indices: kt }, j) => ({
    bx: logRates(point.with(j, point[j] + NUDGE)).map((nudged, x) => (nudged - here[x]) / NUDGE),
    kt,
  }));
  return { ax: here.map((logRate, x) => logRate - sum(terms.map(({ bx }, j) => bx[x] * point[j]))), terms };
}

function warningsOf({ law, times }: LawHistory, fits: readonly LawFit[]): Warning[] {
  const findings = [
    ["NOT_CONVERGED", "reached no optimum"],
    ["PARAMETER_AT_BOUND", "has a parameter at the limit of what it allows"],
    ["LAW_TURNS_DOWN", "has rates that fall at the highest ages"],
  ] as const;
  return findings.flatMap(([code, finding]) => {
    const affected = times.filter((_, i) => fits[i].warnings.some((warning) => warning.code === code));
    const message = `The ${LAWS[law].title} law ${finding} for ${describeRuns(affected)}.`;
    return affected.length > 0 ? { code, message } : [];
  });
}
