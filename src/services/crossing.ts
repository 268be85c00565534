import { Problem, type Warning } from "../demography/problem.js";
import { projectionOf } from "./forecasts.js";
import type { MortalitySource } from "./mortality.js";
import type { Scope } from "./scope.js";

/** The forecast's own warnings, and whether the same method would make the sexes cross, which takes a second fit. */
export async function forecastWarnings({ services }: Scope, source: MortalitySource): Promise<Warning[]> {
  const { warnings, forecast } = projectionOf(source);
  const isCoherent = forecast.models.every(({ family }) => family === "LI_LEE" || family === "IMPROVEMENT_RATES");
  if (isCoherent || source.sex === "TOTAL") return [...warnings];
  const { adjustments: _, ...recipe } = source.recipe;
  const crossing = await services.computer.cached("sexesCross", { recipe }).catch((error: unknown) => {
    // The other sex may have no data, or none that this method can fit.
    if (error instanceof Problem) return [];
    throw error;
  });
  return [...warnings, ...crossing];
}
