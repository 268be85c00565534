import { invalid, type Warning } from "../../common/problem.js";
import { last, sequence, sum } from "../../numerics/arrays.js";
import { monotoneCubic } from "../../numerics/monotone.js";
import { describeAges } from "./ages.js";
import { addSchedules, type Counts, type Schedule, scheduleFromCounts } from "./schedule.js";

export interface Regrouped {
  readonly schedule: Schedule;
  readonly warnings: readonly Warning[];
  /** For each interval, the mean of the whole years lived in it by those who died; NaN where single ages do not tell. */
  readonly completedYears?: readonly number[];
}

/** Where infants are not counted apart, they are taken to be this share of the deaths under five. */
export const INFANT_SHARE = 0.8;

/** The counts on other intervals. Every death and person-year from the first of `ages` on is kept. */
export function regroupCounts(schedule: Schedule, ages: readonly number[] | null): Regrouped {
  if (!ages) return { schedule, warnings: [] };
  const { counts } = schedule;
  const highest = schedule.end === null ? last(schedule.ages) : schedule.end - 1;
  const outside = ages.find((age) => age < schedule.ages[0] || age > highest);
  if (outside !== undefined) {
    const message = `No interval can start at ${outside}: the data covers ages ${describeAges(schedule)}.`;
    throw invalid(message, "options", "regroupAges");
  }
  const mustSplit = ages.some((age) => !schedule.ages.includes(age));
  const source = mustSplit && counts ? onSingleAges(schedule, counts) : schedule;
  const regrouped = addSchedules([source], { ages, end: schedule.end });
  if (!regrouped || !counts) {
    const message = "regroupAges needs deaths and exposure, and there are only rates. Use the option ages.";
    throw invalid(message, "options", "regroupAges");
  }
  const message = "Age groups were split along a smooth curve that keeps each group's deaths and exposure.";
  return {
    schedule: regrouped,
    warnings: mustSplit ? [{ code: "AGES_SPLIT", message }] : [],
    completedYears: ages.map((age, i) => completedYears(schedule, counts, age, ages[i + 1])),
  };
}

function completedYears({ ages }: Schedule, { deaths }: Counts, from: number, to: number): number {
  const first = ages.indexOf(from);
  if (first < 0 || ages[first + to - from] !== to) return NaN;
  const within = deaths.slice(first, first + to - from);
  return sum(within.map((count, years) => count * years)) / sum(within);
}

/** Exposure follows a monotone curve through its running total; deaths follow it times a curve through the log rates. */
function onSingleAges(schedule: Schedule, { deaths, exposure }: Counts): Schedule {
  const bounds = schedule.end === null ? schedule.ages : [...schedule.ages, schedule.end];
  const livedBefore = monotoneCubic(
    bounds,
    bounds.map((_, i) => sum(exposure.slice(0, i).map((years) => years || 0))),
  );
  const rateAt = rateCurve(bounds, schedule.mx);

  const groups = bounds.slice(1).map((end, i) => {
    const ages = sequence(bounds[i], end - 1);
    const lived = shareOut(
      exposure[i],
      ages.map((age) => Math.max(0, livedBefore(age + 1) - livedBefore(age))),
    );
    const weights = lived.map((years, k) => years * rateAt(ages[k]));
    if (ages[0] === 0 && end > 1) weights[0] = (sum(weights.slice(1, 5)) * INFANT_SHARE) / (1 - INFANT_SHARE);
    return { ages, exposure: lived, deaths: shareOut(deaths[i], weights) };
  });
  if (schedule.end === null) groups.push({ ages: [last(bounds)], exposure: [last(exposure)], deaths: [last(deaths)] });
  return scheduleFromCounts(
    { ages: groups.flatMap((group) => group.ages), end: schedule.end },
    { deaths: groups.flatMap((group) => group.deaths), exposure: groups.flatMap((group) => group.exposure) },
  );
}

/** Through the middles of the closed groups, and onwards at the slope of the last two. */
function rateCurve(bounds: readonly number[], mx: readonly number[]): (age: number) => number {
  const known = sequence(0, bounds.length - 2).filter((i) => mx[i] > 0);
  if (known.length < 2) return () => 1;
  const middles = known.map((i) => (bounds[i] + bounds[i + 1] - 1) / 2);
  const logRates = known.map((i) => Math.log(mx[i]));
  const curve = monotoneCubic(middles, logRates);
  const top = last(middles);
  const slope = (curve(top) - logRates[known.length - 2]) / (top - middles[known.length - 2]);
  return (age) => Math.exp(curve(age) + slope * Math.min(Math.max(0, age - top), 5));
}

function shareOut(total: number, weights: readonly number[]): number[] {
  const whole = sum(weights);
  return weights.map((weight) => (whole > 0 ? (total * weight) / whole : total / weights.length));
}
