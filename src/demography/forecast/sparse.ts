import type { ModelSpec } from "../models/model.js";
import { surfaceOf } from "../models/surface.js";
import type { Observed } from "../observed/observed.js";
import { attempt, Problem, type Warning } from "../problem.js";

/** The share of cells without a death from which a trend for each age is mostly noise. */
const SPARSE_SHARE = 0.1;

/** A named model may converge on sparse counts and still forecast nonsense. Improvement rates are made for them. */
export function sparseWarnings(known: Observed, models: readonly ModelSpec[]): Warning[] {
  const shares = models.map((model) => (model.family === "IMPROVEMENT_RATES" ? 0 : deathlessShare(known, model)));
  const share = Math.max(...shares);
  if (share < SPARSE_SHARE) return [];
  const message = `${Math.round(100 * share)}% of the fitted cells have no deaths, so this forecast may be far out. Leave models out for the recommended method, which suits small populations.`;
  return [{ code: "SPARSE_COUNTS", message }];
}

function deathlessShare(known: Observed, model: ModelSpec): number {
  const surface = attempt(() => surfaceOf(known, model));
  return surface instanceof Problem ? 0 : surface.mx.filter((rate) => rate === 0).length / surface.mx.length;
}
