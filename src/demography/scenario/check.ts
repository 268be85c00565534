import { checkAges, HIGHEST_AGE } from "../ages.js";
import type { Graduation } from "../causes/reduction.js";
import { checkBetween, type Limits } from "../limits.js";
import { checkName } from "../names.js";
import { invalid, within } from "../problem.js";
import { checkRange } from "../range.js";
import { type AdjustmentRequest, type CauseReduction, type Phased, pathOf } from "./definition.js";

const FACTORS: Limits = [1e-6, 1e3];
const SHARES: Limits = [0, 1];
const IMPROVEMENTS: Limits = [-0.1, 0.1];
const MOST_ADJUSTMENTS = 50;
/** Each pins a factor for every age and year. */
const MOST_CONVERGENCES = 10;

/** The faults that show without any data. */
export function checkAdjustments(requests: readonly AdjustmentRequest[]): void {
  if (requests.length > MOST_ADJUSTMENTS) {
    throw invalid(`A scenario takes at most ${MOST_ADJUSTMENTS} adjustments.`, "adjustments");
  }
  if (requests.filter(({ converge }) => converge).length > MOST_CONVERGENCES) {
    throw invalid(`A scenario takes at most ${MOST_CONVERGENCES} convergences.`, "adjustments");
  }
  const [graduation] = requests.flatMap(({ reduceCause }) => (reduceCause ? graduationIn(reduceCause) : []));
  requests.forEach((request, i) => {
    within(pathOf(request, i), () => {
      checkAdjustment(request);
      if (!request.reduceCause || graduationIn(request.reduceCause) === graduation) return;
      throw invalid(
        `Causes are reduced in one step, so all take one graduation: ${graduation}.`,
        "causes",
        "graduation",
      );
    });
  });
}

function checkAdjustment({ scale, reduceCause, shock, converge, target }: AdjustmentRequest): void {
  checkReach(scale ?? reduceCause ?? shock ?? converge ?? target ?? {});
  if (scale) checkBetween(scale.factor, FACTORS, "factor");
  if (reduceCause) checkCauseReduction(reduceCause);
  if (converge) checkBetween(converge.improvement, IMPROVEMENTS, "improvement");
  if (shock) {
    checkBetween(shock.factor, FACTORS, "factor");
    checkBetween(shock.duration, [1, 100], "duration");
    checkBetween(shock.halfLife, [0, 100], "halfLife");
  }
  if (target) {
    checkBetween(target.age, [0, HIGHEST_AGE], "age");
    checkBetween(target.lifeExpectancy, [0.1, HIGHEST_AGE], "lifeExpectancy");
  }
}

function checkReach({ ages, years }: Phased): void {
  checkRange(ages, "ages");
  checkRange(years, "years");
  if ((ages?.from ?? 0) > HIGHEST_AGE || (ages?.to ?? 0) < 0) {
    throw invalid(`Nobody is of these ages; ages run from 0 to ${HIGHEST_AGE}.`, "ages");
  }
}

function checkCauseReduction({ cause, causes, reduction, shares }: CauseReduction): void {
  checkName(cause, "The cause", "cause");
  if (causes?.list !== undefined) checkName(causes.list, "The list's code", "causes", "list");
  checkBetween(reduction, SHARES, "reduction");
  const stated = shares?.byAge;
  if (!stated) return;
  within(["shares"], () => {
    const ages = stated.map(({ age }) => age);
    checkAges(ages, "byAge");
    stated.forEach(({ share }, i) => {
      within(["byAge", `${i}`], () => checkBetween(share, SHARES, "share"));
    });
  });
}

export function graduationIn({ causes }: CauseReduction): Graduation {
  return causes?.graduation ?? "ANCHORED";
}
