import { attempt, Problem, type Warning } from "../../common/problem.js";
import type { ResolvedModelSpec } from "../models/model.js";
import { familyOf } from "../models/registry.js";
import { surfaceOf } from "../models/surface.js";
import type { ObservedMortality } from "../observed/observed.js";

/** The share of cells without a death from which a trend for each age is mostly noise. */
const SPARSE_SHARE = 0.1;

/** Warns if many fitted cells have no deaths: a model can converge on them and still forecast nonsense. */
export function sparseWarnings(known: ObservedMortality, models: readonly ResolvedModelSpec[]): Warning[] {
  const shares = models.map((model) => (familyOf(model).traits.suitsSparseCounts ? 0 : deathlessShare(known, model)));
  const share = Math.max(...shares);
  if (share < SPARSE_SHARE) return [];
  const message = `${Math.round(100 * share)}% of the fitted cells have no deaths, so this forecast may be far out. Leave models out for the recommended method, which suits small populations.`;
  return [{ code: "SPARSE_COUNTS", message }];
}

function deathlessShare(known: ObservedMortality, model: ResolvedModelSpec): number {
  const surface = attempt(() => surfaceOf(known, model));
  return surface instanceof Problem ? 0 : surface.mx.filter((rate) => rate === 0).length / surface.mx.length;
}
