import { attempt, Problem, type Warning } from "../../common/problem.js";
import { CURRENT_EDITIONS, changesSince, METHODS, type Method, sameGrid } from "../../demography/core/index.js";
import { resolveForecast } from "../../demography/forecast/index.js";
import { LAWS } from "../../demography/laws/index.js";
import { checkWholeLife, HIGH_OPEN_AGE, RISING_FROM, storedConventions } from "../../demography/life-table/index.js";
import { familyOf } from "../../demography/models/index.js";
import { hasLowOpenAge } from "../../demography/observed/index.js";
import { last } from "../../numerics/arrays.js";
import { causeYearsOf } from "../causes/registration.js";
import { yearOfShares } from "../causes/share-year.js";
import type { Scope } from "../context/scope.js";
import type { MortalitySource } from "../mortality/source.js";
import { type Scenario, scenarioMortality, sexesOf } from "./read.js";

/** Life expectancies that differ by less than this many years count as the same. */
const NEGLIGIBLE = 0.001;

interface Version {
  readonly scope: Scope;
  readonly scenario: Scenario;
  /** One sex's mortality, as it was stored. */
  readonly stored: MortalitySource;
  /** The same fits and adjustments, under the current editions. */
  readonly current: MortalitySource;
}

/** For each method, whether its current edition would give a version other figures. */
const WOULD_DIFFER: Record<Method, (version: Version) => boolean | Promise<boolean>> = {
  ageGroups({ stored, current }) {
    const { forecast, adjustments = [] } = stored.layers;
    const year = last(stored.mortality.years);
    const [was, is] = [stored, current].map((source) =>
      attempt(() => source.mortality.lifeTable(year, source.conventions())),
    );
    if (was instanceof Problem || is instanceof Problem) return was instanceof Problem !== is instanceof Problem;
    const isLow = (is.method.closure.completedFrom ?? Infinity) < HIGH_OPEN_AGE;
    if (isLow && (forecast || adjustments.length > 0 || causeYearsOf(stored).length > 0)) return true;
    return Math.abs(was.ex[0] - is.ex[0]) > NEGLIGIBLE || attempt(() => checkWholeLife(is, 0)) instanceof Problem;
  },
  fittedCells({ scenario: { definition }, stored: { observed, layers } }) {
    const { forecast: spec } = definition;
    const grids = observed.years.map((year) => observed.period(year).schedule);
    if (!grids.some((grid) => hasLowOpenAge(grid) || !sameGrid(grid, grids[0]))) return false;
    if (!spec || !layers.forecast) return grids.some(({ ages }) => last(ages) < RISING_FROM.lowest);
    const today = attempt(() => resolveForecast(observed, spec));
    return today instanceof Problem || !sameGrid(today.models[0].grid, layers.forecast.models[0].grid);
  },
  recommended: ({ scenario: { definition }, stored: { layers } }) =>
    !definition.forecast?.models && layers.forecast?.models[0].family === "IMPROVEMENT_RATES",
  intervals: ({ stored }) =>
    stored.layers.forecast?.models.some((model) => !familyOf(model).traits.hasFewFactors) ?? false,
  lawSearch({ stored }) {
    const { closureLaw } = stored.conventions();
    return closureLaw !== null && LAWS[closureLaw.law].humpStarts !== undefined;
  },
  async causeShares({ scope, stored, current }) {
    const through = stored.layers.forecast?.origin ?? last(stored.mortality.years) - 1;
    const latest = causeYearsOf(stored).at(-1) ?? Infinity;
    const years = causeYearsOf(stored).filter((year) => year <= through);
    if (years.length === 0 || (!stored.layers.forecast && latest > through)) return false;
    return (await yearOfShares(scope, current, through)) !== last(years);
  },
};

/** A version's stored warnings, and one for each method that would give it other figures today. */
export async function scenarioWarnings(scope: Scope, scenario: Scenario): Promise<Warning[]> {
  const conventions = storedConventions(scenario.conventions);
  const changed = METHODS.filter((method) => conventions.editions[method] < CURRENT_EDITIONS[method]);
  if (changed.length === 0) return [...scenario.warnings];

  const outdated = new Set<Method>();
  for (const sex of sexesOf(scenario)) {
    const stored = await scenarioMortality(scope, scenario, sex);
    const version = {
      scope,
      scenario,
      stored,
      current: stored.with({}, { ...conventions, editions: CURRENT_EDITIONS }),
    };
    for (const method of changed)
      if (!outdated.has(method) && (await WOULD_DIFFER[method](version))) outdated.add(method);
  }
  const own = [...outdated].map(
    (method): Warning => ({
      code: "METHOD_OUTDATED",
      message: `This version keeps the figures of an earlier method. ${changesSince(method, conventions.editions[method]).join(" ")} Refresh or revise it to take today's.`,
    }),
  );
  return [...scenario.warnings, ...own];
}
