import { last } from "../../numerics/arrays.js";
import { sliceGrid } from "../ages.js";
import { HIGH_OPEN_AGE } from "../life-table/closure/open-interval.js";
import { OLD_AGE } from "../life-table/closure/pooling.js";
import type { ModelSpec } from "../models/model.js";
import { resolveModel, yearsWithRates } from "../models/spec.js";
import { surfaceOf } from "../models/surface.js";
import type { Observed } from "../observed/observed.js";

const LONGEST_PERIOD = 50;
/** Earlier years had another age pattern of decline, and the wars: Lee and Miller (2001). */
const FIRST_MODERN_YEAR = 1950;
const FEWEST_MODERN_YEARS = 10;

/** The method for a caller who names no model: Lee-Carter on recent decades, starting from the observed rates. */
export function recommend(known: Observed): { models: ModelSpec[]; jumpOff: "OBSERVED" } {
  const years = yearsWithRates(known);
  const recent = years.filter((year) => year > last(years) - LONGEST_PERIOD);
  const modern = recent.filter((year) => year >= FIRST_MODERN_YEAR);
  const from = (modern.length >= FEWEST_MODERN_YEARS ? modern : recent.length > 1 ? recent : years)[0];
  const model = resolveModel(known, { family: "LEE_CARTER", years: { from } });
  return { models: [withoutSparseOldAges(known, model)], jumpOff: "OBSERVED" };
}

/** Stops before a high open group, or the first old age that lacks deaths in some year: a curve does better there. */
function withoutSparseOldAges(known: Observed, model: ModelSpec): ModelSpec {
  const { grid, years, mx } = surfaceOf(known, model);
  const cut = grid.ages.findIndex((age, x) => {
    if (grid.end === null && age === last(grid.ages)) return age >= HIGH_OPEN_AGE;
    return x > 2 && age > OLD_AGE && mx.subarray(x * years.length, (x + 1) * years.length).some((rate) => !(rate > 0));
  });
  return cut <= 0 ? model : { ...model, grid: sliceGrid(grid, 0, cut) };
}
