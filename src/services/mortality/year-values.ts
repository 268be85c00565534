import { invalid } from "../../common/problem.js";
import type { Interval } from "../../numerics/intervals.js";
import { normalStatistic, type Statistic } from "../../numerics/statistics.js";

export interface YearValue {
  readonly year: number;
  readonly value: number | null;
  /** Null where there is nothing to base it on. */
  statistic(statistic: Statistic): Promise<readonly number[] | null>;
  interval(level: number): Promise<Interval | null>;
}

type Answers = Promise<readonly (readonly number[] | null)[]>;

const MOST_QUANTILES = 101;
/** Nearer to 0 or 1 than this, a probability is beyond any sample, and at the end gives an infinite limit. */
const SMALLEST_TAIL = 1e-9;

/** A series whose uncertainty costs nothing until it is asked about; then all its years are answered together. */
export function yearValues(
  years: readonly number[],
  values: readonly (number | null)[],
  answer: (statistic: Statistic) => Answers,
): YearValue[] {
  const asked = new Map<string, Answers>();
  return years.map((year, i) => ({
    year,
    value: values[i],
    async statistic(statistic) {
      checkStatistic(statistic);
      if (values[i] === null) return null;
      const key = JSON.stringify(statistic);
      const answers = asked.get(key) ?? answer(statistic);
      asked.set(key, answers);
      return (await answers)[i];
    },
    async interval(level) {
      const limits = await this.statistic({ kind: "INTERVAL", level });
      return limits && { lower: limits[0], upper: limits[1] };
    },
  }));
}

/** A series of normal variables. One without a standard error has no statistics. */
export function normalYearValues(
  years: readonly number[],
  means: readonly number[],
  errors: readonly (number | null)[],
): YearValue[] {
  return yearValues(years, means, (statistic) =>
    Promise.resolve(
      means.map((mean, t) => {
        const error = errors.at(t) ?? null;
        return error === null ? null : normalStatistic(mean, error, statistic);
      }),
    ),
  );
}

function checkStatistic(statistic: Statistic): void {
  const [probabilities, field] =
    statistic.kind === "QUANTILES" ? [statistic.probabilities, "probabilities"] : [[statistic.level], "level"];
  if (probabilities.length > MOST_QUANTILES) throw invalid(`Ask for at most ${MOST_QUANTILES} quantiles.`, field);
  const odd = probabilities.find((each) => !(each >= SMALLEST_TAIL && each <= 1 - SMALLEST_TAIL));
  if (odd === undefined) return;
  const subject = field === "level" ? "The level" : "A probability";
  throw invalid(`${subject} is ${odd}; it must lie between 0 and 1, as 0.95 does.`, field);
}
