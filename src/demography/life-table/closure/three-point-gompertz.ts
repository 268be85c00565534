import { Problem, type Warning } from "../../../common/problem.js";
import { last, sequence } from "../../../numerics/arrays.js";
import { type Schedule, sliceSchedule } from "../../core/schedule.js";
import { LAW_OPEN_AGE } from "../../laws/curve.js";
import { rateFromProbability } from "../identities.js";
import type { CompleteRates, LifeTable } from "../table.js";
import { withCurve } from "./old-age-curve.js";
import { endOfClosedRates, withoutLeadingGap } from "./pooling.js";

const SPACING = 5;
const LATEST_AGE = 85;

/** Continues the survivors along `l(x) = C a^(b^x)`, through those at 75, 80 and 85 or the last three such ages. */
export function closeByThreePointGompertz(
  observed: Schedule,
  fill: (rates: CompleteRates) => LifeTable,
): CompleteRates {
  const { schedule, warnings } = withoutLeadingGap(observed);
  const fromAge = Math.min(LATEST_AGE, endOfClosedRates(schedule));
  const points = [2, 1, 0].map((steps) => fromAge - SPACING * steps);
  const description = `Survivors from age ${fromAge} follow a Gompertz curve through those at ${points.join(", ")}.`;
  const closure = { method: "THREE_POINT_GOMPERTZ", fromAge, description } as const;
  const noCurve = (): Problem =>
    new Problem(
      "NO_CLOSURE",
      `The survivors at ages ${points.join(", ")} give no Gompertz curve. Use another closure.`,
    );
  if (![...schedule.ages, schedule.end].includes(fromAge)) throw noCurve();

  // Survivors up to an age do not depend on how the table goes on from there.
  const closed = sliceSchedule(schedule, 0, schedule.ages.filter((age) => age < fromAge).length);
  const known = fill(withCurve(closed, [fromAge], [1], closure));
  const [first, second, third] = points.map((age) => Math.log(known.lx[known.ages.indexOf(age)]));
  const growth = (second - third) / (first - second);
  if (!(growth > 1 && Number.isFinite(growth))) throw noCurve();

  const b = growth ** (1 / SPACING);
  const ages = sequence(fromAge, LAW_OPEN_AGE);
  const mx = ages.map((age) => {
    const hazard = ((second - third) * growth * (b - 1) * b ** (age - fromAge)) / (growth - 1);
    if (age === last(ages) || known.method.ax === "CONSTANT_HAZARD") return hazard;
    return rateFromProbability(-Math.expm1(-hazard), 0.5, 1);
  });
  const extrapolated: Warning = { code: "OLD_AGES_EXTRAPOLATED", message: description };
  return { ...withCurve(schedule, ages, mx, closure), warnings: [...warnings, extrapolated] };
}
