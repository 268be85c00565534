import type { Schedule } from "../core/schedule.js";
import type { Series } from "../core/series.js";
import type { SexYear } from "./counts.js";
import { type CauseShare, shareMap } from "./shares.js";

/** A year of one cause as if it were all there is: its share of the deaths, or of the rates, on the all-cause ages. */
export function seriesOfCause(
  { sex, year }: SexYear,
  schedule: Schedule,
  share: CauseShare,
  modelled: boolean,
): Series[] {
  const { ages, end, counts, mx } = scheduleOfCause(schedule, share);
  const common = { sex, year, ages, end, countDate: null, unknownAge: 0, modelled };
  if (!counts) return [{ ...common, measure: "RATE", values: mx }];
  return [
    { ...common, measure: "DEATHS", values: counts.deaths },
    { ...common, measure: "EXPOSURE", values: counts.exposure },
  ];
}

export function scheduleOfCause({ ages, end, counts, mx }: Schedule, share: CauseShare): Schedule {
  const shares = shareMap(share, share.total, { ages, end, weights: counts?.deaths ?? mx }).sharesOf(share.part);
  const part = (values: readonly number[]): number[] => values.map((value, i) => value * shares[i]);
  return { ages, end, mx: part(mx), counts: counts && { ...counts, deaths: part(counts.deaths) } };
}
