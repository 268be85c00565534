import type { BootstrapSummary, FittedForecast, RefitRange } from "../../demography/forecast/index.js";
import { sequence } from "../../numerics/arrays.js";
import type { OnProgress } from "../computing/batches.js";
import { digestOf } from "../computing/digest.js";
import { type Shared, share } from "../computing/shared-data.js";
import { refitsPerTask } from "../computing/task-costs.js";
import type { Scope } from "../context/scope.js";
import type { Recipe } from "../mortality/recipe.js";
import type { MortalitySource } from "../mortality/source.js";

/** Scenarios over one forecast share its refits, for as long as the request lasts. */
const refitted = new WeakMap<Scope, Map<string, Promise<Shared<FittedForecast>>>>();

/** Null for a forecast that asks for no bootstrap. */
export async function runBootstrap(
  scope: Scope,
  source: MortalitySource,
  onProgress?: OnProgress,
): Promise<BootstrapSummary | null> {
  if (!source.layers.forecast?.bootstrap) return null;
  const { forecast } = await recipeToSimulate(scope, source, onProgress);
  return scope.services.computer.cached("bootstrapSummary", { forecast });
}

/** The source's recipe, with the refits of its bootstrap if it has one. */
export async function recipeToSimulate(
  scope: Scope,
  source: MortalitySource,
  onProgress?: OnProgress,
): Promise<Recipe> {
  const { recipe, layers } = source;
  if (!layers.forecast?.bootstrap) return recipe;
  const unadjusted = { ...recipe, adjustments: undefined };
  const digest = digestOf(["refits", unadjusted]);
  const known = refitted.get(scope) ?? new Map<string, Promise<Shared<FittedForecast>>>();
  const forecast =
    known.get(digest) ??
    withReplicates(scope, unadjusted, layers.forecast, onProgress).then((value) => share(digest, value));
  refitted.set(scope, known.set(digest, forecast));
  return { ...recipe, forecast: await forecast };
}

async function withReplicates(
  { services: { computer } }: Scope,
  recipe: Recipe,
  forecast: FittedForecast,
  onProgress?: OnProgress,
): Promise<FittedForecast> {
  const count = forecast.bootstrap?.replicates ?? 0;
  const ranges = forecast.models.flatMap((model, i): RefitRange[] => {
    const size = refitsPerTask(forecast, model);
    return sequence(0, count - 1, size).map((from) => ({ model: i, from, to: Math.min(from + size, count) - 1 }));
  });
  const tasks = ranges.map((range) => ({ recipe, range }));
  const parts = await computer.cachedEach("refits", tasks, onProgress);
  return {
    ...forecast,
    replicates: forecast.models.map((_, i) => parts.filter((_, r) => ranges[r].model === i).flat()),
  };
}
