import { checkBetween } from "../../common/limits.js";
import { invalid, Problem, type Warning, within } from "../../common/problem.js";
import { describeRuns } from "../../common/range.js";
import { last } from "../../numerics/arrays.js";
import type { SeriesModel, SeriesSpec } from "../../numerics/time-series/series-model.js";
import { describeAges, sameGrid } from "../core/ages.js";
import type { Estimate, FittedModel, JumpOff, ModelSpec, ResolvedModelSpec } from "../models/model.js";
import { checkSeriesSpec } from "../models/projection/series-spec.js";
import { familyOf } from "../models/registry.js";
import type { BootstrapMethod } from "../models/resample.js";
import { resolveModel, yearsWithRates } from "../models/spec.js";
import type { ObservedMortality } from "../observed/observed.js";
import type { CauseForecasts } from "./cause-sum.js";
import { recommend } from "./recommended.js";
import { sparseWarnings } from "./sparse.js";

export interface ResolvedBootstrapSpec {
  readonly method: BootstrapMethod;
  readonly replicates: number;
}

/** A forecast as a caller asks for it. */
export interface ForecastSpec {
  readonly to: number;
  readonly origin?: number;
  readonly models?: readonly ModelSpec[];
  readonly jumpOff?: JumpOff;
  readonly index?: SeriesSpec;
  readonly bootstrap?: Partial<ResolvedBootstrapSpec>;
  readonly driftUncertainty?: boolean;
  readonly paths?: number;
  readonly seed?: number;
}

/** The models of a forecast, with what the recommended method has to say of its choice. */
export interface ForecastMethod<Model extends ResolvedModelSpec = ResolvedModelSpec> {
  readonly models: readonly Model[];
  readonly jumpOff: JumpOff;
  readonly description?: string;
  readonly warnings?: readonly Warning[];
}

/** A request with nothing left to choose. */
export interface ResolvedForecastSpec<Model extends ResolvedModelSpec = ResolvedModelSpec>
  extends ForecastMethod<Model> {
  readonly to: number;
  readonly origin: number;
  readonly index?: SeriesSpec;
  readonly bootstrap?: ResolvedBootstrapSpec;
  readonly driftUncertainty: boolean;
  readonly paths: number;
  readonly seed: number;
}

interface WithIndexModels {
  /** One for each period term; absent for random walks, which take no time to fit. */
  readonly indexModels?: readonly SeriesModel[];
}

export interface ForecastModel extends FittedModel, WithIndexModels {}

/** A model refitted to resampled data. */
export interface Replicate extends Estimate, WithIndexModels {}

/** All that a forecast needs beside the data. Plain JSON, because scenarios store it. */
export interface FittedForecast extends ResolvedForecastSpec<ForecastModel> {
  /** By model. They follow from the rest, so they are added only for a simulation, and never stored. */
  readonly replicates?: readonly (readonly Replicate[])[];
  readonly causes?: CauseForecasts;
}

const LONGEST_HORIZON = 200;
const REPLICATES = { fewest: 10, usual: 500, most: 5000 };
const MOST_MODELS = 10;
export const PATHS = { fewest: 100, usual: 5000, most: 20_000 };

/** Checks a spec against the data and fills in its defaults. Without `models` it chooses the recommended method. */
export function resolveForecast(observed: ObservedMortality, request: ForecastSpec): ResolvedForecastSpec {
  const { to, index, driftUncertainty = true, paths = PATHS.usual, seed = 1 } = request;
  const origin = resolveOrigin(observed, request.origin);
  checkEnd(origin, to);
  checkPaths(paths);

  const known = observed.through(origin);
  const method: ForecastMethod = request.models ? namedMethod(known, request.models) : recommend(known);
  if (index && method.models.every((model) => familyOf(model).indexCount(model) === 0)) {
    throw invalid("This method has no index to model. Leave index out, or name a model such as LEE_CARTER.", "index");
  }
  for (const { years } of method.models) if (index) within(["index"], () => checkSeriesSpec(index, years));
  const bootstrap = request.bootstrap && resolveBootstrap(request.bootstrap, known, method.models, paths);
  const jumpOff = request.jumpOff ?? method.jumpOff;
  return {
    ...method,
    to,
    origin,
    jumpOff,
    ...(index && { index }),
    ...(bootstrap && { bootstrap }),
    driftUncertainty,
    paths,
    seed,
  };
}

export function checkEnd(origin: number, to: number): void {
  if (to > origin && to <= origin + LONGEST_HORIZON) return;
  throw invalid(
    `The forecast starts after ${origin}, so it can end in ${origin + 1}-${origin + LONGEST_HORIZON}, not ${to}.`,
    "to",
  );
}

export function checkPaths(paths?: number): void {
  checkBetween(paths, [PATHS.fewest, PATHS.most], "paths");
}

function namedMethod(known: ObservedMortality, requests: readonly ModelSpec[]): ForecastMethod {
  const models = resolveModels(known, requests);
  const jumpOff = models.every((model) => familyOf(model).traits.jumpOff === "OBSERVED") ? "OBSERVED" : "FITTED";
  const warnings = sparseWarnings(known, models);
  return { models, jumpOff, ...(warnings.length > 0 && { warnings }) };
}

function resolveBootstrap(
  request: Partial<ResolvedBootstrapSpec>,
  known: ObservedMortality,
  models: readonly ResolvedModelSpec[],
  paths: number,
): ResolvedBootstrapSpec {
  const hasCounts = models.every(({ years }) => years.every((year) => known.period(year).schedule.counts));
  const most = Math.floor(Math.min(REPLICATES.most, paths) / models.length);
  const { method = hasCounts ? "SEMIPARAMETRIC" : "RESIDUAL", replicates = REPLICATES.usual } = request;
  if (replicates < REPLICATES.fewest || replicates > most) {
    const message = `replicates is ${replicates}; with ${paths} paths and ${models.length} model(s) it must be from ${REPLICATES.fewest} to ${most}.`;
    throw invalid(message, "bootstrap", "replicates");
  }
  if (method === "SEMIPARAMETRIC" && !hasCounts) {
    const message = `A semiparametric bootstrap redraws the deaths, and ${known.data.code} has only rates. Use method RESIDUAL.`;
    throw new Problem("COUNTS_NEEDED", message, { field: ["bootstrap", "method"] });
  }
  return { method, replicates };
}

/** The last year with data that is not after the one asked for. */
function resolveOrigin(observed: ObservedMortality, latest = Infinity): number {
  const years = yearsWithRates(observed).filter((year) => year <= latest);
  if (years.length >= 2) return last(years);
  const isCut = latest < last(observed.years);
  const message = `A forecast needs two years of rates or more${isCut ? " up to its origin" : ""}, and ${observed.data.code} has ${years.length}. It covers ${describeRuns(observed.years)}.`;
  if (years.length === 0) throw invalid(message, "origin");
  throw new Problem("TOO_FEW_YEARS", message, { field: isCut ? ["origin"] : [] });
}

function resolveModels(known: ObservedMortality, requests: readonly ModelSpec[]): ResolvedModelSpec[] {
  if (requests.length === 0 || requests.length > MOST_MODELS) {
    throw invalid(`Give 1 to ${MOST_MODELS} models, or leave models out for the recommended method.`, "models");
  }
  const resolveAll = (changes: Partial<ModelSpec>): ResolvedModelSpec[] =>
    requests.map((request, i) =>
      within(["models", `${i}`], () =>
        resolveModel(known, { ...(familyOf(request).whenForecast?.(request, known) ?? request), ...changes }, true),
      ),
    );
  const asked = resolveAll({});
  // Combined models share their ages, so if one completes the open interval they all do.
  const isMixed = asked.some((model) => model.completedFrom !== asked[0].completedFrom);
  const models = isMixed ? resolveAll({ completesAges: true }) : asked;
  const odd = models.findIndex((model) => !sameGrid(model.grid, models[0].grid));
  if (odd < 0) return models;
  const [first, other] = [models[0], models[odd]].map((model) => describeAges(model.grid));
  throw invalid(
    `Models that are combined must share their ages, but these have ${first} and ${other}.`,
    "models",
    `${odd}`,
    "ages",
  );
}
