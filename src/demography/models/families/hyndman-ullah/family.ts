import { checkBetween } from "../../../../common/limits.js";
import { describeRuns } from "../../../../common/range.js";
import { dot, last, sum } from "../../../../numerics/arrays.js";
import { modernYears } from "../../default-cells.js";
import { CELL_COST, type Family } from "../../family.js";
import type { Estimate } from "../../model.js";
import type { Surface } from "../../surface.js";
import { outlyingCurves, principalComponents } from "./components.js";
import { smoothCurves } from "./smooth-curves.js";

interface FunctionalOptions {
  readonly functional?: { readonly components?: number; readonly robust?: boolean; readonly decay?: number };
}

/** The number of principal components. Six are enough, and more do little harm: Hyndman and Booth (2008). */
const COMPONENTS = { usual: 6, most: 10 };
const LARGEST_DECAY = 0.5;

/** Hyndman and Ullah (2007), with the year weights of Hyndman and Shang (2009). */
export const HYNDMAN_ULLAH: Family<FunctionalOptions> = {
  label: "Hyndman-Ullah",
  estimators: ["SVD"],
  options: ["functional"],
  traits: {
    jumpOff: "FITTED",
    isCoherent: false,
    suitsSparseCounts: false,
    dampsTrend: false,
    hasFewFactors: false,
    refitShare: 1,
  },
  indexCount: ({ functional }) => functional?.components ?? COMPONENTS.usual,
  cost: ({ ages, years }) => ages * years * CELL_COST.usual,
  whenForecast: modernYears,
  defaults(request) {
    const { components = COMPONENTS.usual, robust = false, decay = 0 } = request.functional ?? {};
    checkBetween(components, [1, COMPONENTS.most], "functional", "components");
    checkBetween(decay, [0, LARGEST_DECAY], "functional", "decay");
    return { ...request, functional: { components, robust, decay } };
  },
  fit,
};

function fit({ functional = {} }: FunctionalOptions, surface: Surface): Estimate {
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
