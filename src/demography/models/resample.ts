import { poissonSampler } from "../../numerics/random.js";
import { fittedSurface, residualsOf } from "./diagnostics.js";
import type { EstimatedModel } from "./model.js";
import type { Surface } from "./surface.js";

export type BootstrapMethod = "SEMIPARAMETRIC" | "RESIDUAL";

/** Gives data that might have been observed in place of the surface. Each result may be written over by the next. */
export type Resampler = (uniform: () => number) => Surface;

export function resamplerOf(method: BootstrapMethod, model: EstimatedModel, surface: Surface): Resampler {
  const { counts } = surface;
  const needsLogs = model.estimator === "SVD" || model.estimator === "SUM_AND_REGRESS";
  // Brouhns, Denuit and Van Keilegom (2005).
  if (method === "SEMIPARAMETRIC" && counts) {
    const withDeaths = deathsSetter(surface, counts.exposure);
    return (uniform) => {
      const poisson = poissonSampler(uniform);
      const least = needsLogs ? 0.5 : 0;
      return withDeaths((cell) => Math.max(least, poisson(counts.deaths[cell])));
    };
  }

  // Koissi, Shapiro and Högnäs (2006).
  const fitted = fittedSurface(model);
  const isDeviance = counts !== null && !needsLogs;
  const residuals = residualsOf(fitted, surface, isDeviance ? "DEVIANCE" : "LOG_RATE");
  const known = residuals.filter((residual) => !Number.isNaN(residual));
  // Residuals are smaller than the errors behind them, by what the parameters have absorbed.
  const inflation = Math.sqrt(known.length / Math.max(1, known.length - model.parameterCount));
  // Deviance residuals are of one size at all ages. Those of log rates are far larger where deaths are few.
  const years = surface.years.length;
  const pools = surface.grid.ages.map((_, x) =>
    isDeviance ? known : residuals.subarray(x * years, (x + 1) * years).filter((residual) => !Number.isNaN(residual)),
  );
  const withDeaths = counts && deathsSetter(surface, counts.exposure);
  return (uniform) => {
    const rateAt = (cell: number): number => {
      if (Number.isNaN(residuals[cell])) return surface.mx[cell];
      const pool = pools[Math.floor(cell / years)];
      const [rate, residual] = [Math.exp(fitted[cell]), inflation * pool[Math.floor(uniform() * pool.length)]];
      const ratio = isDeviance ? ratioGiving(residual / Math.sqrt(rate * counts.exposure[cell])) : Math.exp(residual);
      // A fit that ran away can expect so few deaths that no ratio gives the residual.
      return Number.isFinite(rate * ratio) ? rate * ratio : surface.mx[cell];
    };
    if (!withDeaths) return { ...surface, mx: fitted.map((_, cell) => rateAt(cell)) };
    return withDeaths((cell) => rateAt(cell) * counts.exposure[cell]);
  };
}

function deathsSetter(surface: Surface, exposure: Float64Array): (deathsAt: (cell: number) => number) => Surface {
  const deaths = new Float64Array(exposure.length);
  const mx = surface.mx.slice();
  return (deathsAt) => {
    for (let cell = 0; cell < exposure.length; cell++) {
      if (exposure[cell] === 0) continue;
      deaths[cell] = deathsAt(cell);
      mx[cell] = deaths[cell] / exposure[cell];
    }
    return { ...surface, mx, counts: { deaths, exposure } };
  };
}

/**
 * The ratio u of deaths to expected deaths whose deviance residual is `s` times the root of the expected deaths:
 * `u log u - u + 1 = s² / 2`. A residual lower than no deaths would give counts as none.
 */
export function ratioGiving(s: number): number {
  if (s <= -Math.SQRT2) return 0;
  if (Math.abs(s) < 0.02) return 1 + s * (1 + s * (1 / 6 + s * (-1 / 72 + s / 270)));
  // The left side is convex, so Newton's method closes in from a start that lies beyond the root.
  let ratio = s > 0 ? 1 + s + (s * s) / 6 : Math.max(1 + s, 1e-20);
  for (let step = Infinity, count = 0; Math.abs(step) > 1e-12 * ratio && count < 50; count++) {
    const log = Math.log(ratio);
    step = (ratio * log - ratio + 1 - (s * s) / 2) / log;
    ratio -= step;
  }
  return ratio;
}
