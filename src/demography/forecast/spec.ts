import { last } from "../../numerics/arrays.js";
import { describeAges, sameGrid } from "../ages.js";
import type { FittedModel, ModelRequest, ModelSpec } from "../models/model.js";
import { resolveModel, yearsWithRates } from "../models/spec.js";
import type { Observed } from "../observed/observed.js";
import { invalid, within } from "../problem.js";
import { describeRuns } from "../range.js";
import { recommend } from "./recommended.js";

export type JumpOff = "FITTED" | "OBSERVED";

/** A forecast as a caller asks for it. */
export interface ForecastRequest {
  readonly to: number;
  readonly origin?: number;
  readonly models?: readonly ModelRequest[];
  readonly jumpOff?: JumpOff;
  readonly driftUncertainty?: boolean;
  readonly paths?: number;
  readonly seed?: number;
}

/** A request with nothing left to choose. */
export interface ForecastSpec<Model extends ModelSpec = ModelSpec> {
  readonly to: number;
  readonly origin: number;
  readonly models: readonly Model[];
  readonly jumpOff: JumpOff;
  readonly driftUncertainty: boolean;
  readonly paths: number;
  readonly seed: number;
}

/** All that a forecast needs beside the data. Plain JSON, because scenarios store it. */
export type FittedForecast = ForecastSpec<FittedModel>;

const LONGEST_HORIZON = 200;
const MOST_MODELS = 10;
const PATHS = { fewest: 100, usual: 5000, most: 20_000 };

export function resolveForecast(observed: Observed, request: ForecastRequest): ForecastSpec {
  const { to, driftUncertainty = true, paths = PATHS.usual, seed = 1 } = request;
  const origin = resolveOrigin(observed, request.origin);
  if (to <= origin || to > origin + LONGEST_HORIZON) {
    throw invalid(
      `The forecast starts after ${origin}, so it can end in ${origin + 1}-${origin + LONGEST_HORIZON}, not ${to}.`,
      "to",
    );
  }
  if (paths < PATHS.fewest || paths > PATHS.most) {
    throw invalid(`paths is ${paths}; it must be from ${PATHS.fewest} to ${PATHS.most}.`, "paths");
  }

  const known = observed.through(origin);
  const method = request.models
    ? { models: resolveModels(known, request.models), jumpOff: "FITTED" as const }
    : recommend(known);
  return {
    to,
    origin,
    models: method.models,
    jumpOff: request.jumpOff ?? method.jumpOff,
    driftUncertainty,
    paths,
    seed,
  };
}

/** The last year with data that is not after the one asked for. */
function resolveOrigin(observed: Observed, latest = Infinity): number {
  const years = yearsWithRates(observed).filter((year) => year <= latest);
  if (years.length > 0) return last(years);
  throw invalid(
    `${observed.data.code} has no rates up to the origin; it covers ${describeRuns(observed.years)}.`,
    "origin",
  );
}

function resolveModels(known: Observed, requests: readonly ModelRequest[]): ModelSpec[] {
  if (requests.length === 0 || requests.length > MOST_MODELS) {
    throw invalid(`Give 1 to ${MOST_MODELS} models, or leave models out for the recommended method.`, "models");
  }
  const models = requests.map((request, i) => within(["models", `${i}`], () => resolveModel(known, request)));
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
