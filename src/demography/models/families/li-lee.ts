import { attempt, invalid, Problem } from "../../../common/problem.js";
import { describeRuns } from "../../../common/range.js";
import { last, sum } from "../../../numerics/arrays.js";
import { fewestUsable, fitArima } from "../../../numerics/time-series/arima.js";
import { fitRandomWalk } from "../../../numerics/time-series/random-walk.js";
import type { TimeSeries } from "../../../numerics/time-series/series.js";
import type { SeriesModel } from "../../../numerics/time-series/series-model.js";
import { describeAges } from "../../core/ages.js";
import type { Dataset } from "../../observed/dataset.js";
import { ObservedMortality } from "../../observed/observed.js";
import { modernYears } from "../default-cells.js";
import { CELL_COST, type Family } from "../family.js";
import { type CommonFactor, type Estimate, LARGEST_GROUP, type ModelSpec, type ResolvedModelSpec } from "../model.js";
import { TermProjection } from "../projection/term-projection.js";
import { type Surface, surfaceOf } from "../surface.js";
import { estimateStructure } from "./age-period-cohort/estimate.js";
import { LEE_CARTER_STRUCTURE } from "./age-period-cohort/structures.js";

const WIDEST_FACTOR = 1e12;
const RETURNING = { p: 1, d: 0, q: 0, drift: false, estimator: "EXACT_LIKELIHOOD" } as const;

/** Li and Lee (2005): a factor that the whole group shares, and one of the member's own that dies away. */
export const LI_LEE: Family<Pick<ModelSpec, "group">> = {
  label: "Li-Lee",
  estimators: ["POISSON", "WEIGHTED_LEAST_SQUARES"],
  options: ["group"],
  traits: {
    // Each member's fitted rates have errors of their own, which the observed ones do not carry forward.
    jumpOff: "OBSERVED",
    isCoherent: true,
    suitsSparseCounts: false,
    dampsTrend: false,
    hasFewFactors: false,
    // A refit keeps the common factor.
    refitShare: 0.55,
  },
  indexCount: () => 2,
  cost: ({ ages, years }) => ages * years * CELL_COST.heavy,
  describe: ({ group, years }) =>
    `Li-Lee, with the common factor of ${group?.join(", ") ?? "both sexes"}, fitted to ${describeRuns(years)}`,
  whenForecast: modernYears,
  defaults(request) {
    if (!request.group) return request;
    const group = [...new Set(request.group)].sort();
    if (group.length > 0 && group.length <= LARGEST_GROUP) return { ...request, group };
    throw invalid(`Name 1 to ${LARGEST_GROUP} populations, or leave group out for this one's two sexes.`, "group");
  },
  fitCommonFactor: commonFactorOf,
  choose: (spec, observed) => (spec.group ? spec : { ...spec, commonFactor: commonFactorOf([observed.data], spec) }),
  fit,
  project(model, context) {
    const [common, own] = model.terms.map(({ kt }) => ({ times: model.years, values: kt }));
    const indexModels = [context.indexModels?.[0] ?? fitRandomWalk(common), returning(own)];
    return new TermProjection(model, { ...context, indexModels });
  },
};

/** Lee-Carter on the whole group, both sexes together. It sees nothing after the spec's last year. */
function commonFactorOf(group: readonly Dataset[], spec: ResolvedModelSpec): CommonFactor {
  const members = group.flatMap((data) => surfacesOf(data.through(last(spec.years)), spec));
  const { terms, warnings } = estimateStructure(LEE_CARTER_STRUCTURE, spec, pooled(members));
  return { ...terms[0], warnings: warnings.filter(({ code }) => code === "NOT_CONVERGED") };
}

function fit(spec: ResolvedModelSpec, surface: Surface): Estimate {
  const { commonFactor } = spec;
  if (!commonFactor?.bx || !commonFactor.kt) throw new Error("The group's common factor has not been fitted.");
  const { bx, kt } = commonFactor;
  const { years, mx, counts } = surface;
  const common = mx.map((_, cell) => Math.exp(bx[Math.floor(cell / years.length)] * kt[cell % years.length]));
  if (!common.every((factor) => factor > 1 / WIDEST_FACTOR && factor < WIDEST_FACTOR)) {
    const message = "There are too few deaths to fix a common trend. Fit fewer ages, or name a larger group.";
    throw new Problem("NOT_CONVERGED", message, { field: ["ages"] });
  }
  const own = estimateStructure(LEE_CARTER_STRUCTURE, spec, {
    ...surface,
    mx: mx.map((rate, cell) => rate / common[cell]),
    counts: counts && { ...counts, exposure: counts.exposure.map((lived, cell) => lived * common[cell]) },
  });
  return {
    ...own,
    terms: [{ bx, kt }, ...own.terms],
    parameterCount: own.parameterCount + bx.length + kt.length - 2,
    converged: own.converged && commonFactor.warnings.length === 0,
    warnings: [...commonFactor.warnings, ...own.warnings],
  };
}

/** An autoregression, or with too few years for one a random walk without drift. */
function returning(series: TimeSeries): SeriesModel {
  if (series.times.length >= fewestUsable(RETURNING)) return fitArima(RETURNING, series);
  return { ...fitRandomWalk(series), drift: 0 };
}

/** The cells of each sex, or failing that those of both sexes together. */
function surfacesOf(data: Dataset, spec: ResolvedModelSpec): Surface[] {
  const { grid, years } = spec;
  for (const sexes of [["FEMALE", "MALE"] as const, ["TOTAL"] as const]) {
    const surfaces = attempt(() => sexes.map((sex) => surfaceOf(new ObservedMortality(data, sex), spec)));
    if (!(surfaces instanceof Problem)) return surfaces;
  }
  const message = `A common factor needs both sexes of ${data.code} in ${describeRuns(years)}, on the age groups of ${describeAges(grid)}. Fit the years and ages that all share, or use LEE_CARTER.`;
  throw new Problem("NO_DATA", message, { field: [spec.group ? "group" : "family"] });
}

/** Pools several populations' cells. Counts are added up; rates alone have no weights, so they are averaged. */
function pooled(members: readonly Surface[]): Surface {
  const total = (parts: readonly Float64Array[]): Float64Array =>
    parts[0].map((_, cell) => sum(parts.map((part) => part[cell])));
  const counted = members.flatMap(({ counts }) => counts ?? []);
  if (counted.length < members.length) {
    const mx = total(members.map((member) => member.mx)).map((rates) => rates / members.length);
    return { ...members[0], mx, counts: null };
  }
  const [deaths, exposure] = [total(counted.map((each) => each.deaths)), total(counted.map((each) => each.exposure))];
  return { ...members[0], mx: deaths.map((count, cell) => count / exposure[cell]), counts: { deaths, exposure } };
}
