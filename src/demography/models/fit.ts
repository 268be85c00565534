import type { Observed } from "../observed/observed.js";
import { goodnessOfFit } from "./diagnostics.js";
import { familyOf } from "./family.js";
import type { FittedModel, ModelSpec } from "./model.js";
import { shockWarnings } from "./shock-years.js";
import { surfaceOf } from "./surface.js";

export function fitModel(requested: ModelSpec, observed: Observed): FittedModel {
  const family = familyOf(requested);
  const spec = family.choose?.(requested, observed) ?? requested;
  const surface = surfaceOf(observed, spec);
  const { goodness, ...estimate } = family.fit(spec, surface, observed);
  const model = { ...spec, ...estimate };
  return {
    ...model,
    ...goodnessOfFit(model, surface),
    ...goodness,
    warnings: [...surface.warnings, ...shockWarnings(surface), ...estimate.warnings],
  };
}
