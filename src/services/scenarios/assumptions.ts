import { describeAges, type Sex } from "../../demography/core/index.js";
import type { FittedForecast, ForecastSpec } from "../../demography/forecast/index.js";
import { storedConventions } from "../../demography/life-table/index.js";
import { type Assumption, assumptionsIn } from "../../demography/scenario/index.js";
import type { Scope } from "../context/scope.js";
import { pinOf, type Scenario } from "./read.js";

/** A version's definition for one sex, with every default filled in. */
export async function assumptionsOf(scope: Scope, scenario: Scenario, sex: Sex): Promise<Assumption[]> {
  const { definition, revision, conventions } = scenario;
  const { forecast, applied } = await pinOf(scope, scenario, sex);
  const adjustments: Record<number, string> = {};
  for (const { index, description } of applied) {
    adjustments[index] = adjustments[index] ? `${adjustments[index]} ${description}` : description;
  }
  return assumptionsIn({
    population: definition.population,
    revision,
    forecast: forecast && settingsOf(forecast, definition.forecast),
    adjustments,
    options: storedConventions(conventions),
  });
}

/** What was asked for, overlaid with what was chosen. The estimates follow from these, and are left out. */
function settingsOf(fitted: FittedForecast, asked?: ForecastSpec): object {
  const { to, origin, jumpOff, driftUncertainty, paths, seed } = fitted;
  const models = fitted.models.map(({ family, estimator, grid, years }, i) => ({
    ...asked?.models?.[i],
    family,
    estimator,
    ages: describeAges(grid),
    years,
  }));
  return { ...asked, to, origin, models, jumpOff, driftUncertainty, paths, seed };
}
