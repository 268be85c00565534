import type { Dataset } from "../observed/dataset.js";
import type { ObservedMortality } from "../observed/observed.js";
import type {
  CommonFactor,
  Estimate,
  EstimatedModel,
  Estimator,
  JumpOff,
  ModelSpec,
  ResolvedModelSpec,
} from "./model.js";
import type { Projection, ProjectionContext } from "./projection/projection.js";
import type { Surface } from "./surface.js";

/** What the shared machinery needs to know of a family. All are required, so that a new family must answer each. */
export interface FamilyTraits {
  /** The rates that a forecast starts from by default. */
  readonly jumpOff: JumpOff;
  /** It keeps the sexes' forecasts together, so they need no check for crossing. */
  readonly isCoherent: boolean;
  /** It copes with many cells that have no deaths. */
  readonly suitsSparseCounts: boolean;
  /** It slows a fast improvement by design, so that is no cause for a warning. */
  readonly dampsTrend: boolean;
  /** Its paths have so few random factors that a surrogate can stand in for most of their life tables. */
  readonly hasFewFactors: boolean;
  /** The time of a bootstrap's refit, over that of the first fit. */
  readonly refitShare: number;
}

export interface SurfaceSize {
  readonly ages: number;
  readonly years: number;
}

/** Milliseconds of fitting for each cell of age and year, measured on national data to within a factor of three. */
export const CELL_COST = { quick: 0.0004, light: 0.003, usual: 0.01, heavy: 0.03 };

/**
 * A kind of model. Diagnostics, forecasts, bootstraps, back-tests and scenarios follow from it.
 * `Options` are its own fields of the API's `ModelSpec`, and `Details` is JSON that its fit leaves for its forecast.
 * `families/hyndman-ullah/family.ts` is a short example.
 */
export interface Family<Options = object, Details = unknown, OptionName = keyof Options> {
  readonly label: string;
  /** The first that the data allows is the default. */
  readonly estimators: readonly Estimator[];
  /** The options that it takes. Those of other families are refused. */
  readonly options: readonly OptionName[];
  /** Those of its options that have no default. */
  readonly requiredOptions?: readonly OptionName[];
  readonly traits: FamilyTraits;
  /** It gives rates alone the counts that their noise implies, so `POISSON` needs none. */
  readonly impliesCounts?: boolean;
  /** It finds shock years itself, and keeps them out of its trend. */
  readonly handlesShocks?: boolean;
  /** Of the ARIMA model that carries a cohort term forward. Default: (1, 1, 0). */
  readonly cohortOrder?: readonly [p: number, d: number, q: number];
  /** How many period indices it has for a forecast's `index` to model. */
  indexCount(options: Options): number;
  /** The milliseconds that a fit takes, roughly. */
  cost(size: SurfaceSize, options: Options): number;
  /** Whether a fit will surely be as short as a few life tables. `cost` is only an average: sparse counts take far longer. */
  isQuick?(spec: ResolvedModelSpec & Options, observed: ObservedMortality): boolean;
  /** Default: the label, the estimator and the years. */
  describe?(model: EstimatedModel<Details> & Options): string;
  /** Checks the family's own options, and fills in its defaults. */
  defaults?(spec: ModelSpec & Options, observed: ObservedMortality): ModelSpec & Options;
  /** What changes in a spec when the fit is made to be forecast. */
  whenForecast?(spec: ModelSpec & Options, observed: ObservedMortality): ModelSpec & Options;
  /** The option, if any, that cannot be fitted to rates alone. */
  needsCounts?(options: Options): CountsNeed | null;
  /** Fits the term that the populations of a `group` share. */
  fitCommonFactor?(group: readonly Dataset[], spec: ResolvedModelSpec & Options): CommonFactor;
  /** Makes the choices that take trial fits. A bootstrap keeps them. */
  choose?(spec: ResolvedModelSpec & Options, observed: ObservedMortality): ResolvedModelSpec & Options;
  /** `observed` ends at the origin. A bootstrap passes resampled cells, and the first estimate as starting values. */
  fit(
    spec: ResolvedModelSpec & Options,
    surface: Surface,
    observed: ObservedMortality,
    start?: Estimate,
  ): Estimate<Details>;
  /** The fitted log rates of one year. Default: the sum of the terms. */
  logRates?(model: EstimatedModel<Details> & Options, yearIndex: number): number[];
  /** Default: each term's index is carried forward. */
  project?(model: EstimatedModel<Details> & Options, context: ProjectionContext): Projection;
}

/** The parts of the error that refuses an option on rates alone. */
export interface CountsNeed {
  readonly what: string;
  readonly wayOut: string;
  readonly field: string;
}

/** The `details` of a model whose family always leaves some. */
export function detailsOf<Details>({ details }: Estimate<Details>): Details {
  if (details === undefined) throw new Error("This model has no details.");
  return details;
}
