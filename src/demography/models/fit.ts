import { type Warning, within } from "../../common/problem.js";
import { describeRuns } from "../../common/range.js";
import { describeSeriesModel, fitSeries } from "../../numerics/time-series/series-model.js";
import type { Dataset } from "../observed/dataset.js";
import type { ObservedMortality } from "../observed/observed.js";
import { describeFit } from "./describe.js";
import { goodnessOfFit } from "./diagnostics.js";
import type { CommonFactor, EstimatedModel, FittedModel, ResolvedModelSpec } from "./model.js";
import { outlierWarnings } from "./outlier-years.js";
import { checkSeriesSpec } from "./projection/series-spec.js";
import { familyOf } from "./registry.js";
import { surfaceOf } from "./surface.js";

/** Fits a model, and adds its goodness of fit and warnings. */
export function fitModel(requested: ResolvedModelSpec, observed: ObservedMortality): FittedModel {
  const family = familyOf(requested);
  const spec = family.choose?.(requested, observed) ?? requested;
  const surface = surfaceOf(observed, spec);
  const { goodness, ...estimate } = family.fit(spec, surface, observed);
  const model = { ...spec, ...estimate };
  return {
    ...model,
    ...fittedCohortSeries(model),
    ...goodnessOfFit(model, surface, goodness),
    warnings: [
      ...regroupedWarnings(spec.yearsLeftOut ?? []),
      ...surface.warnings,
      ...(family.handlesShocks ? [] : outlierWarnings(surface)),
      ...estimate.warnings,
    ],
  };
}

function fittedCohortSeries({ cohort, cohortModel }: EstimatedModel): Pick<EstimatedModel, "cohortSeries"> {
  if (!cohort || !cohortModel) return {};
  within(["cohortModel"], () => checkSeriesSpec(cohortModel, cohort.birthYears));
  return { cohortSeries: fitSeries(cohortModel, { times: cohort.birthYears, values: cohort.gc }) };
}

/** The term that a model's `group` shares, fitted to those populations' data. */
export function fitCommonFactor(group: readonly Dataset[], spec: ResolvedModelSpec): CommonFactor | undefined {
  return familyOf(spec).fitCommonFactor?.(group, spec);
}

/** What was fitted, in words, without a full stop. */
export function describeModel(model: EstimatedModel): string {
  const family = familyOf(model);
  const cohorts = model.cohortSeries ? [`cohorts by ${describeSeriesModel(model.cohortSeries)}`] : [];
  return family.describe?.(model) ?? describeFit(family.label, model, cohorts);
}

export function regroupedWarnings(years: readonly number[]): Warning[] {
  if (years.length === 0) return [];
  const message = `The rates of ${describeRuns(years)} are in other age groups than the other years, and were left out of the fit.`;
  return [{ code: "REGROUPED_YEARS_LEFT_OUT", message }];
}
