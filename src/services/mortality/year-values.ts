import { type Fault, invalid, Problem, type Warning } from "../../common/problem.js";
import { type Answer, noAnswer, type PathSeries, USUAL_INTERVAL } from "../../demography/mortality/index.js";
import type { Interval } from "../../numerics/intervals.js";
import { normalStatistic, type Statistic, sampleStatistic } from "../../numerics/statistics.js";

export interface YearValue {
  readonly year: number;
  readonly value: number | null;
  /** Null where there is nothing to base it on. */
  statistic(statistic: Statistic): Promise<readonly number[] | null>;
  interval(level: number): Promise<Interval | null>;
  /** How its 95% interval was found, and why it or the value is missing. */
  account(): Promise<Answer>;
}

type Answers = Promise<readonly Answer[]>;

const MOST_QUANTILES = 101;
/** Nearer to 0 or 1 than this, a probability is beyond any sample, and at the end gives an infinite limit. */
const SMALLEST_TAIL = 1e-9;

/**
 * A series whose uncertainty costs nothing until it is asked about; then all its years are answered together.
 * A year without a value has the reason in its place.
 */
export function yearValues(
  years: readonly number[],
  results: readonly (number | Fault)[],
  answer: (statistic: Statistic) => Answers,
): YearValue[] {
  const asked = new Map<string, Answers>();
  return years.map((year, i) => {
    const result = results[i];
    const answerTo = async (statistic: Statistic): Promise<Answer> => {
      checkStatistic(statistic);
      if (typeof result !== "number")
        return { figures: null, method: null, warnings: [{ code: "NO_VALUE", message: result.message }] };
      const key = JSON.stringify(statistic);
      const answers = asked.get(key) ?? answer(statistic);
      asked.set(key, answers);
      return (await answers)[i];
    };
    return {
      year,
      value: typeof result === "number" ? result : null,
      async statistic(statistic) {
        const { figures, refusal } = await answerTo(statistic);
        if (refusal) throw Problem.fromFault(refusal);
        return figures;
      },
      async interval(level) {
        const limits = await this.statistic({ kind: "INTERVAL", level });
        return limits && { lower: limits[0], upper: limits[1] };
      },
      account: () => answerTo(USUAL_INTERVAL),
    };
  });
}

/** The same series, with more to know about every year. */
export function withWarnings(values: readonly YearValue[], warnings: readonly Warning[]): YearValue[] {
  return values.map((point) => ({
    ...point,
    async account(): Promise<Answer> {
      const answer = await point.account();
      return { ...answer, warnings: [...answer.warnings, ...warnings] };
    },
  }));
}

/** One series less another. Where either has no value, the difference has its reason. */
export function differencesOf(
  own: readonly (number | Fault)[],
  baseline: readonly (number | Fault)[],
): (number | Fault)[] {
  return own.map((value, t) => {
    const base = baseline[t];
    if (typeof value !== "number") return value;
    return typeof base === "number" ? value - base : base;
  });
}

/** A series of normal variables. One without a standard error has no statistics. */
export function normalYearValues(
  years: readonly number[],
  means: readonly number[],
  errors: readonly (number | null)[],
): YearValue[] {
  return yearValues(years, means, (statistic) =>
    Promise.resolve(
      means.map((mean, t): Answer => {
        const error = errors.at(t) ?? null;
        if (error === null) return noAnswer("So few years give a trend but not its uncertainty.");
        return { figures: normalStatistic(mean, error, statistic), method: "NORMAL", warnings: [] };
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

/** A series whose paths are followed only once a statistic is asked for. */
export async function pathYearValues(
  years: readonly number[],
  seriesOf: (withPaths: boolean) => Promise<PathSeries>,
): Promise<YearValue[]> {
  let simulated: Promise<PathSeries> | undefined;
  return yearValues(years, (await seriesOf(false)).values, async (statistic) => {
    simulated ??= seriesOf(true);
    return (await simulated).samples.map((sample): Answer => {
      if (!sample) return noAnswer("This figure has an interval only in a year that is forecast.");
      return { figures: sampleStatistic(sample, statistic), method: "EXACT_PATHS", warnings: [] };
    });
  });
}

/** One series less another, path by path. A side without paths counts as known. */
export function pathDifference(own: PathSeries, baseline: PathSeries): PathSeries {
  const values = differencesOf(own.values, baseline.values);
  const samples = values.map((value, t) => {
    const sizes = [own, baseline].flatMap(({ samples: all }) => all[t]?.length ?? []);
    if (typeof value !== "number" || sizes.length === 0) return null;
    const on = (side: PathSeries, path: number): number => side.samples[t]?.[path] ?? Number(side.values[t]);
    return Float64Array.from({ length: Math.min(...sizes) }, (_, path) => on(own, path) - on(baseline, path));
  });
  return { values, samples };
}
