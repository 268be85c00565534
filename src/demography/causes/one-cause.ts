import { distinctWarnings, type Warning } from "../../common/problem.js";
import type { Range } from "../../common/range.js";
import type { Schedule } from "../core/schedule.js";
import type { Series } from "../core/series.js";
import type { AgeStandard } from "../core/standards.js";
import type { Conventions } from "../life-table/conventions.js";
import type { ObservedMortality } from "../observed/observed.js";
import { type StandardisedRate, standardisedRateOf } from "../observed/standard-populations.js";
import type { SexYear } from "./counts.js";
import { type CauseShare, shareMap } from "./shares.js";

/** A cause's share, with how well the causes were recorded. */
export interface RecordedShare extends CauseShare {
  /** The part of all deaths that it rests on. */
  readonly counted: number;
  readonly warnings: readonly Warning[];
}

/** One cause's standardised rate, from an observed year's counts. */
export function standardisedRateOfCause(
  observed: ObservedMortality,
  query: { year: number; conventions: Conventions; standard: AgeStandard; ages?: Range },
  cause: RecordedShare,
): StandardisedRate {
  const warnings = [...cause.warnings];
  const { value, sampling, ...rate } = standardisedRateOf(
    observed,
    query.year,
    query.conventions,
    query.standard,
    query.ages,
    (all) => {
      const own = scheduleOfCause(all, cause);
      warnings.push(...own.warnings);
      return own.schedule;
    },
  );
  return {
    value,
    // Each recorded death stands for some that have no cause.
    sampling: sampling && {
      variance: sampling.variance / cause.counted,
      largestWeight: sampling.largestWeight / cause.counted,
    },
    warnings: distinctWarnings([...rate.warnings, ...warnings]),
  };
}

/** A year of one cause as if it were all there is: its share of the deaths, or of the rates, on the all-cause ages. */
export function seriesOfCause(
  { sex, year }: SexYear,
  schedule: Schedule,
  share: CauseShare,
  modelled: boolean,
): Series[] {
  const { ages, end, counts, mx } = scheduleOfCause(schedule, share).schedule;
  const common = { sex, year, ages, end, countDate: null, unknownAge: 0, modelled };
  if (!counts) return [{ ...common, measure: "RATE", values: mx }];
  return [
    { ...common, measure: "DEATHS", values: counts.deaths },
    { ...common, measure: "EXPOSURE", values: counts.exposure },
  ];
}

/** The cause's part of a schedule, and what to know of how its shares were carried onto those ages. */
function scheduleOfCause(
  { ages, end, counts, mx }: Schedule,
  share: CauseShare,
): { schedule: Schedule; warnings: readonly Warning[] } {
  const map = shareMap(share, share.total, { ages, end, weights: counts?.deaths ?? mx });
  const shares = map.sharesOf(share.part);
  const part = (values: readonly number[]): number[] => values.map((value, i) => value * shares[i]);
  const schedule = { ages, end, mx: part(mx), counts: counts && { ...counts, deaths: part(counts.deaths) } };
  return { schedule, warnings: map.warnings };
}
