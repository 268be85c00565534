import { attempt, Problem } from "../../common/problem.js";
import { sequence } from "../../numerics/arrays.js";
import { sampleVariance } from "../../numerics/moments.js";
import { seededUniform } from "../../numerics/random.js";
import type { Estimate } from "../models/model.js";
import { familyOf } from "../models/registry.js";
import { resamplerOf } from "../models/resample.js";
import { surfaceOf } from "../models/surface.js";
import type { ObservedMortality } from "../observed/observed.js";
import { fitIndexModels } from "./index-models.js";
import type { FittedForecast, Replicate, ResolvedBootstrapSpec } from "./spec.js";

/** Some of the refits of one of a forecast's models, by position; `to` is included. */
export interface RefitRange {
  readonly model: number;
  readonly from: number;
  readonly to: number;
}

export interface BootstrapSummary extends ResolvedBootstrapSpec {
  readonly convergedCount: number;
  /** For each model. */
  readonly standardErrors: readonly Pick<Estimate, "ax" | "terms">[];
}

/** Refits draw from streams below those of the simulated paths. */
const STREAMS = { first: -2, perModel: 100_000 };

/**
 * Refits a model to resampled data. Each refit has its own random stream, so the result does not depend on how the work
 * is divided.
 */
export function refit(observed: ObservedMortality, forecast: FittedForecast, range: RefitRange): Replicate[] {
  const { origin, seed, index, bootstrap } = forecast;
  if (!bootstrap) throw new Error("This forecast has no bootstrap.");
  const known = observed.through(origin);
  const model = forecast.models[range.model];
  const family = familyOf(model);
  const resample = resamplerOf(bootstrap.method, model, surfaceOf(known, model));
  return sequence(range.from, range.to).map((replicate) => {
    const surface = resample(seededUniform(seed, STREAMS.first - range.model * STREAMS.perModel - replicate));
    const estimate = attempt(() => family.fit(model, surface, known, model));
    if (estimate instanceof Problem) {
      const message = `The data is too sparse to bootstrap; use wider age groups, or no bootstrap. In one resample: ${estimate.message}`;
      throw new Problem("BOOTSTRAP_FAILED", message);
    }
    const indexModels = index && fitIndexModels(index, { ...model, ...estimate }, model.indexModels);
    return { ...estimate, warnings: [], indexModels };
  });
}

export function summariseBootstrap({ bootstrap, replicates }: FittedForecast): BootstrapSummary | null {
  if (!bootstrap || !replicates) return null;
  return {
    ...bootstrap,
    convergedCount: sequence(0, bootstrap.replicates - 1).filter((i) =>
      replicates.every((refits) => refits[i].converged),
    ).length,
    standardErrors: replicates.map((refits) => ({
      ax: refits[0].ax && deviations(refits.map(({ ax }) => ax ?? [])),
      terms: refits[0].terms.map((_, j) => ({
        bx: deviations(refits.map(({ terms }) => terms[j].bx)),
        kt: deviations(refits.map(({ terms }) => terms[j].kt)),
      })),
    })),
  };
}

function deviations(rows: readonly (readonly number[])[]): number[] {
  return rows[0].map((_, column) => Math.sqrt(sampleVariance(rows.map((row) => row[column]))));
}
