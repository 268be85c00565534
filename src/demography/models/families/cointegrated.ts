import { checkBetween } from "../../../common/limits.js";
import { attempt, invalid, Problem, type Warning } from "../../../common/problem.js";
import { describeRuns } from "../../../common/range.js";
import { differences, last } from "../../../numerics/arrays.js";
import {
  type Cointegration,
  type ErrorCorrection,
  fitCointegration,
  forecastErrorCorrection,
  MOST_COINTEGRATED,
} from "../../../numerics/time-series/cointegration.js";
import { fitRandomWalk } from "../../../numerics/time-series/random-walk.js";
import type { TimeSeries } from "../../../numerics/time-series/series.js";
import { describeAges } from "../../core/ages.js";
import { describeSex, SEXES, type Sex } from "../../core/sex.js";
import { Dataset } from "../../observed/dataset.js";
import { ObservedMortality } from "../../observed/observed.js";
import { modernYears } from "../default-cells.js";
import { describeFit } from "../describe.js";
import { CELL_COST, detailsOf, type Family } from "../family.js";
import { checkConsecutive } from "../index-tests.js";
import type { CommonFactor, Estimate, EstimatedModel, ModelSpec, ResolvedModelSpec } from "../model.js";
import { TermProjection } from "../projection/term-projection.js";
import { type Surface, surfaceOf } from "../surface.js";
import { LEE_CARTER } from "./lee-carter/families.js";

interface CointegrationOptions extends Pick<ModelSpec, "group"> {
  readonly rank?: number;
}

interface CointegrationDetails extends Omit<ErrorCorrection, "method" | "variance"> {
  readonly members: readonly Member[];
}

interface Member {
  readonly code: string;
  readonly sex: Sex;
}

const RUNAWAY = { years: 40, ratio: 2 };

/** Lee-Carter for each sex or region, with one error-correction model for all their indices. */
export const COINTEGRATED_LEE_CARTER: Family<CointegrationOptions, CointegrationDetails> = {
  label: "Cointegrated Lee-Carter",
  estimators: LEE_CARTER.estimators,
  options: ["group", "rank"],
  traits: { ...LEE_CARTER.traits, refitShare: 0.5 },
  indexCount: () => 0,
  cost: ({ ages, years }, { group }) => ages * years * CELL_COST.light * (group?.length ?? 1),
  describe: (model) => {
    const others = detailsOf(model).members.map(({ code, sex }) => `${code} ${describeSex(sex)}`);
    return describeFit("Cointegrated Lee-Carter", model, [`with the indices of ${others.join(", ")}`]);
  },
  whenForecast: modernYears,
  defaults(request, { data }) {
    const group = request.group && [...new Set([...request.group, data.code])].sort();
    if (group && (group.length < 2 || group.length > MOST_COINTEGRATED)) {
      throw invalid(
        `Name 1 to ${MOST_COINTEGRATED - 1} other populations, or leave group out for this one's two sexes.`,
        "group",
      );
    }
    checkBetween(request.rank, [0, (group?.length ?? 2) - 1], "rank");
    return group ? { ...request, group } : request;
  },
  fitCommonFactor: indicesOf,
  choose: (spec, { data }) => (spec.group ? spec : { ...spec, commonFactor: indicesOf([data], spec) }),
  fit,
  project(model, context) {
    return new TermProjection(model, { ...context, indexModels: [seriesModelOf(detailsOf(model))] });
  },
};

function seriesModelOf({ system, position, endings }: CointegrationDetails): ErrorCorrection {
  return { method: "ERROR_CORRECTION", system, position, endings, variance: system.covariance[position][position] };
}

/** A relation that pushes the indices apart, or barely pulls, can speed them up far beyond anything seen. */
function runawayWarnings(details: CointegrationDetails, index: TimeSeries): Warning[] {
  const { means } = forecastErrorCorrection(seriesModelOf(details), index, RUNAWAY.years);
  const ratio = last(differences(means)) / fitRandomWalk(index).drift;
  if (Math.abs(ratio) <= RUNAWAY.ratio) return [];
  const message = `In ${RUNAWAY.years} years this model has the index move ${Math.abs(ratio).toPrecision(2)} times as fast as it has on average. Use rank 0, or LI_LEE.`;
  return [{ code: "INDEX_RUNS_AWAY", message }];
}

/** The system that a model's indices were fitted by; null for another family's. */
export function cointegrationOf(model: EstimatedModel): (Cointegration & Pick<CointegrationDetails, "members">) | null {
  if (model.family !== "COINTEGRATED_LEE_CARTER") return null;
  const { system, members } = detailsOf(model as EstimatedModel<CointegrationDetails>);
  return { ...system, members };
}

/** The index of every sex of every population that has the spec's cells. */
function indicesOf(group: readonly Dataset[], spec: ResolvedModelSpec): CommonFactor {
  const indices = group.flatMap((data) =>
    SEXES.flatMap((sex) => {
      const observed = new ObservedMortality(data.through(last(spec.years)), sex);
      const estimate = attempt(() => LEE_CARTER.fit(spec, surfaceOf(observed, spec), observed));
      return estimate instanceof Problem ? [] : { code: data.code, sex, kt: estimate.terms[0].kt };
    }),
  );
  return { indices, warnings: [] };
}

function fit(
  spec: ResolvedModelSpec & CointegrationOptions,
  surface: Surface,
  observed: ObservedMortality,
  first?: Estimate,
): Estimate<CointegrationDetails> {
  checkConsecutive(spec.years, "Cointegration");
  const own = LEE_CARTER.fit(spec, surface, observed, first);
  const { data, sex } = observed;
  // Both sexes together follow from the two, so they are paired with one.
  const pair: Sex[] = ["FEMALE", sex === "TOTAL" ? "TOTAL" : "MALE"];
  const members = spec.group?.map((code) => ({ code, sex })) ?? pair.map((each) => ({ code: data.code, sex: each }));
  const position = members.findIndex((member) => member.code === data.code && member.sex === sex);
  const series = members.map((member, i) => {
    const index =
      i === position
        ? own.terms[0]
        : spec.commonFactor?.indices?.find((each) => each.code === member.code && each.sex === member.sex);
    if (index) return index.kt;
    const message = `Lee-Carter cannot be fitted to ${member.code}, ${describeSex(member.sex)}, in ${describeRuns(spec.years)} at ages ${describeAges(spec.grid)}. Fit the years and ages that all share.`;
    throw new Problem("NO_DATA", message, { field: [spec.group ? "group" : "family"] });
  });
  const system = fitCointegration(series, spec.rank);
  if (!system)
    throw new Problem(
      "NOT_CONVERGED",
      "These indices move exactly alike, so there is no gap between them to model. Use LEE_CARTER or LI_LEE.",
    );
  const message = `Johansen's trace test chose ${system.rank} as the number of long-run relations between the indices. Other tests often disagree with it, so try another rank.`;
  const chosen: Warning[] = spec.rank === undefined ? [{ code: "RANK_CHOSEN", message }] : [];
  const details = { system, members, position, endings: series.map((kt) => kt.slice(-2)) };
  const runaway = runawayWarnings(details, { times: spec.years, values: series[position] });
  return { ...own, warnings: [...own.warnings, ...chosen, ...runaway], details };
}
