import { last } from "../../../numerics/arrays.js";
import type { Schedule } from "../../core/schedule.js";
import type { CompleteRates } from "../table.js";
import { endOfKnownRates, withCurve } from "./old-age-curve.js";

/** Rates that end by this age, below this level, say too little of old age to be extended. */
const OLD_AGE_STARTS = { age: 65, rate: 0.1 };

export function stopsBeforeOldAge(schedule: Schedule): boolean {
  const known = schedule.mx.filter((rate) => rate >= 0);
  return endOfKnownRates(schedule) <= OLD_AGE_STARTS.age && last(known) < OLD_AGE_STARTS.rate;
}

/** Ends a table where its rates do. The open interval that follows holds the survivors, at the last known rate. */
export function closeShort(schedule: Schedule, stopsAt: number): CompleteRates {
  const description = `The rates stop at age ${stopsAt}, before old age, so the table gives probabilities and term figures, and no life expectancy.`;
  const placeholder = schedule.mx.findLast((rate) => rate > 0) ?? 1;
  return {
    ...withCurve(schedule, [stopsAt], [placeholder], {
      method: "CONSTANT_RATE",
      fromAge: stopsAt,
      description,
      stopsAt,
    }),
    warnings: [{ code: "STOPS_BEFORE_OLD_AGE", message: description }],
  };
}
