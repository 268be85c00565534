import { attempt, Problem } from "../../../../common/problem.js";
import { sum } from "../../../../numerics/arrays.js";
import type { ObservedMortality } from "../../../observed/observed.js";
import { otherSexOf } from "../../../observed/other-sex.js";
import type { Estimate, PeriodTerm, ResolvedModelSpec } from "../../model.js";
import { checkHasDeaths, type Surface, surfaceOf } from "../../surface.js";
import { type Experience, experienceOf } from "./experience.js";

const INDEX_ITERATIONS = 6;

/** The experience to fit, and that of the other sex if the data has it. */
export function bothSexes(
  spec: ResolvedModelSpec,
  surface: Surface,
  observed: ObservedMortality,
): [own: Experience, other: Experience | null] {
  const own = experienceOf(surface);
  checkHasDeaths(own.deaths.map((row) => Math.max(...row)));
  const other = otherSexOf(observed);
  const theirs = other && attempt(() => experienceOf(surfaceOf(other, spec)));
  return [own, theirs instanceof Problem ? null : theirs];
}

/** What a fit of starting rates and trends shows of itself. `converged` is of the search for the trends. */
export function estimateOf(
  own: Experience,
  ax: readonly number[],
  improvement: readonly number[],
  converged: boolean,
): Omit<Estimate, "details"> {
  const message = "The search for the trend of some ages did not converge; these are the best slopes found.";
  return {
    ax,
    terms: [pastOf(own, ax, improvement)],
    parameterCount: 2 * ax.length + own.lags.length - 2,
    converged,
    warnings: converged ? [] : [{ code: "NOT_CONVERGED", message }],
    // No likelihood is maximised over the whole surface, so there is none to rank it by.
    goodness: { logLikelihood: null },
  };
}

/** The fitted years as a Lee-Carter term that ends at the jump-off, for charts and residuals. The forecast does not use it. */
function pastOf(
  { lags, deaths, exposure }: Experience,
  ax: readonly number[],
  improvement: readonly number[],
): PeriodTerm {
  const total = sum(improvement);
  const bx = improvement.map((rate) => rate / total);
  const kt = lags.map((lag, t) => {
    let index = lag * total;
    for (let iteration = 0; iteration < INDEX_ITERATIONS && lag > 0; iteration++) {
      let [actual, expected, slope] = [0, 0, 0];
      for (let x = 0; x < bx.length; x++) {
        const fitted = bx[x] * exposure[x][t] * Math.exp(ax[x] + bx[x] * index);
        actual += bx[x] * deaths[x][t];
        expected += fitted;
        slope += bx[x] * fitted;
      }
      if (actual > 0) index += (Math.log(actual / expected) * expected) / slope;
    }
    return index;
  });
  return { bx, kt };
}
