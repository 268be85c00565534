import type { Warning } from "../../common/problem.js";
import { familyOf } from "../../demography/models/index.js";
import { noneIfProblem } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import type { MortalitySource } from "../mortality/source.js";
import { projectionOf } from "./forecasts.js";

/** The forecast's own warnings, and whether the same method would make the sexes cross, which takes a second fit. */
export async function forecastWarnings({ services }: Scope, source: MortalitySource): Promise<Warning[]> {
  const { warnings, fitted } = projectionOf(source);
  const isCoherent = fitted.models.every((model) => familyOf(model).traits.isCoherent);
  if (isCoherent || fitted.causes || source.sex === "TOTAL") return [...warnings];
  const { adjustments: _, ...recipe } = source.recipe;
  // The other sex may have no data, or none that this method can fit.
  const crossing = await services.computer.cached("sexesCross", { recipe }).catch(noneIfProblem);
  return [...warnings, ...crossing];
}
