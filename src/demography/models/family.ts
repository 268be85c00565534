import { interpolateLinearly } from "../../numerics/interpolation.js";
import { FURTHER_FAMILIES } from "../families/registry.js";
import type { Projection, ProjectionContext } from "../forecast/projection.js";
import type { Observed } from "../observed/observed.js";
import { LEE_CARTER_FAMILIES } from "./lee-carter/families.js";
import {
  type Estimate,
  type EstimatedModel,
  type Estimator,
  type JumpOff,
  logRateOf,
  type ModelFamily,
  type ModelRequest,
  type ModelSpec,
} from "./model.js";
import type { Surface } from "./surface.js";

/** All that a kind of model has to say for itself. Diagnostics, forecasts, bootstraps and back-tests follow from it. */
export interface Family {
  readonly label: string;
  /** The first that the data allows is the default. */
  readonly estimators: readonly Estimator[];
  /** Default: `FITTED`. */
  readonly jumpOff?: JumpOff;
  /** Of the ARIMA model that carries a cohort term forward. Default: (1, 1, 0). */
  readonly cohortOrder?: readonly [p: number, d: number, q: number];
  /** Default: the label, the estimator and the years. */
  describe?(model: EstimatedModel): string;
  /** Checks the family's own options, and fills in its defaults. */
  defaults?(request: ModelRequest, observed: Observed): ModelRequest;
  /** What changes in a request when the fit is made to be forecast. */
  whenForecast?(request: ModelRequest, observed: Observed): ModelRequest;
  /** Makes the choices that take trial fits. A bootstrap keeps them. */
  choose?(spec: ModelSpec, observed: Observed): ModelSpec;
  /** `observed` ends at the origin. A bootstrap passes resampled cells, and the first estimate as a place to start. */
  fit(spec: ModelSpec, surface: Surface, observed: Observed, start?: Estimate): Estimate;
  /** Default: the sum of the terms. */
  logRates?(model: EstimatedModel, yearIndex: number): number[];
  /** Default: each term's index is carried forward. */
  project?(model: EstimatedModel, context: ProjectionContext): Projection;
}

/** Gathered on first use, because families import this module in their turn. */
let families: Record<ModelFamily, Family> | undefined;

export function familyOf({ family }: { readonly family: ModelFamily }): Family {
  families ??= { ...LEE_CARTER_FAMILIES, ...FURTHER_FAMILIES };
  return families[family];
}

/** Log death rates by age in one fitted year, given by its position. */
export function fittedLogRates(model: EstimatedModel, yearIndex: number): number[] {
  return familyOf(model).logRates?.(model, yearIndex) ?? sumOfTerms(model, yearIndex);
}

function sumOfTerms({ grid, years, link, ax, terms, cohort }: EstimatedModel, yearIndex: number): number[] {
  return grid.ages.map((age, x) => {
    let value = ax ? ax[x] : 0;
    for (const { bx, kt } of terms) value += bx[x] * kt[yearIndex];
    if (cohort) value += cohort.bx[x] * interpolateLinearly(cohort.birthYears, cohort.gc, years[yearIndex] - age);
    return logRateOf(link, value);
  });
}
