import { last, sum } from "../../../numerics/arrays.js";
import { dot } from "../../../numerics/singular-vector.js";
import { checkBetween } from "../../limits.js";
import type { Family } from "../../models/family.js";
import type { Estimate, ModelSpec } from "../../models/model.js";
import type { Surface } from "../../models/surface.js";
import { describeRuns } from "../../range.js";
import { modernYears } from "../default-cells.js";
import { checkOptions } from "../options.js";
import { outlyingCurves, principalComponents } from "./components.js";
import { smoothCurves } from "./smooth-curves.js";

/** Too many components do a forecast little harm, and six are enough: Hyndman and Booth (2008). */
const COMPONENTS = { usual: 6, most: 10 };
const LARGEST_DECAY = 0.5;

/** Hyndman and Ullah (2007), with the year weights of Hyndman and Shang (2009). */
export const HYNDMAN_ULLAH: Family = {
  label: "Hyndman-Ullah",
  estimators: ["SVD"],
  whenForecast: modernYears,
  defaults(request) {
    checkOptions(request, ["functional"]);
    const { components = COMPONENTS.usual, robust = false, decay = 0 } = request.functional ?? {};
    checkBetween(components, [1, COMPONENTS.most], "functional", "components");
    checkBetween(decay, [0, LARGEST_DECAY], "functional", "decay");
    return { ...request, functional: { components, robust, decay } };
  },
  fit,
};

function fit({ functional = {} }: ModelSpec, surface: Surface): Estimate {
  const { grid, years } = surface;
  const { components = COMPONENTS.usual, robust, decay = 0 } = functional;
  const count = Math.min(components, years.length - 1, grid.ages.length);
  const curves = smoothCurves(surface);
  const isOutlier = robust ? outlyingCurves(curves, count) : [];
  const weights = years.map((year, t) => (isOutlier[t] ? 0 : (1 - decay) ** (last(years) - year)));
  const { centre, directions } = principalComponents(
    curves,
    weights.map((weight) => weight / sum(weights)),
    count,
  );

  const departures = curves.map((curve) => curve.map((logRate, x) => logRate - centre[x]));
  const outliers = years.filter((_, t) => isOutlier[t]);
  const message = `The curves of ${describeRuns(outliers)} are unlike the others, and have no say in the mean or the components. Their scores still enter a forecast, unless you use excludeYears.`;
  return {
    ax: centre,
    terms: directions.map((bx) => ({ bx, kt: departures.map((departure) => dot(departure, bx)) })),
    parameterCount: grid.ages.length + count * (grid.ages.length + years.length - 1 - count),
    converged: true,
    warnings: outliers.length > 0 ? [{ code: "OUTLYING_YEARS", message }] : [],
  };
}
