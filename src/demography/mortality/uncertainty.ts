import { memoize } from "../../common/memoize.js";
import { attempt, distinctWarnings, type Fault, orNull, Problem, type Warning } from "../../common/problem.js";
import { momentsOf } from "../../numerics/moments.js";
import { type Statistic, sampleStatistic } from "../../numerics/statistics.js";
import type { Evaluated } from "../../numerics/surrogate.js";

import type { Conventions } from "../life-table/conventions.js";
import { isJudged } from "../life-table/possible.js";
import type { LifeTable } from "../life-table/table.js";
import { cohortPaths } from "./cohort-paths.js";
import { widenedToCounts } from "./few-deaths.js";
import { type Mortality, type Sample, statisticOf, type TableMeasure } from "./mortality.js";
import { centralValues, checkLimits, measureOf, type Quantity } from "./quantity.js";
import { samplingIntervalOf } from "./sampling-interval.js";

export interface Side {
  readonly mortality: Mortality;
  readonly conventions: Conventions;
}

/** A statistic of one side's quantity or, with a baseline, of their difference path by path. Sides go by position. */
export interface Question {
  readonly side: number;
  readonly baseline?: number;
  readonly statistic: Statistic;
}

/** Where a statistic comes from. */
export type IntervalMethod = "SAMPLING" | "NORMAL" | "EXACT_PATHS" | "SURROGATE";

/** A statistic of one year. Without figures it says why: by `refusal` if they would be wrong, else by a warning. */
export interface Answer {
  readonly figures: readonly number[] | null;
  readonly method: IntervalMethod | null;
  readonly warnings: readonly Warning[];
  readonly refusal?: Fault;
}

type Simulated = Sample | Problem | null;

export function noAnswer(message: string): Answer {
  return { figures: null, method: null, warnings: [{ code: "NO_INTERVALS", message }] };
}

/**
 * For each question, its answer in each year. The sides go through the years together, so that those over one forecast
 * share its simulated tables.
 */
export function answerQuestions(
  sides: readonly Side[],
  questions: readonly Question[],
  quantity: Quantity,
  years: readonly number[],
): Answer[][] {
  const measure = measureOf(quantity);
  const cohorts =
    quantity.basis === "COHORT" &&
    sides.map(({ mortality, conventions }) => cohortPaths(mortality, { quantity, years, conventions }));

  const byYear = years.map((year, t) => {
    const samples = new Map<number, Simulated>();
    const sampleOf = (side: number): Sample | null => {
      const { mortality, conventions } = sides[side];
      if (!samples.has(side)) {
        samples.set(
          side,
          notBelowZero(cohorts ? cohorts[side][t] : attempt(() => mortality.simulate(year, conventions, measure))),
        );
      }
      const sample = samples.get(side) ?? null;
      if (sample instanceof Problem) throw sample;
      return sample;
    };
    const checkedLimits = (side: number, figures: number[]): number[] => {
      const { mortality, conventions } = sides[side];
      const refusal = attempt(() => checkLimits(quantity, figures, year));
      if (refusal instanceof Problem && isJudged(mortality.lifeTable(year, conventions))) throw refusal;
      return figures;
    };

    // A difference is refused if either side's own limits would be.
    const checked = memoize((side: number): Sample | null => {
      const sample = sampleOf(side);
      if (sample) checkedLimits(side, sampleStatistic(sample.values, USUAL_INTERVAL));
      return sample;
    });
    const answer = ({ side, baseline, statistic }: Question): Answer => {
      if (baseline === undefined) {
        const own = sampleOf(side);
        if (own) {
          const figures = checkedLimits(side, statisticOf(own, statistic, sides[side].conventions));
          return answerFrom(own, withCountingNoise(figures, sides[side], quantity, year, statistic));
        }
        return (!cohorts && samplingError(sides[side], quantity, year, statistic)) || noAnswer(NO_SOURCE_OF_ERROR);
      }
      const [own, other] = [checked(side), checked(baseline)];
      // Against simulated paths, an observed figure counts as known.
      const gaps =
        (own ?? other) &&
        difference(
          own ?? centralValue(sides[side], quantity, year),
          other ?? centralValue(sides[baseline], quantity, year),
        );
      if (!gaps) return noAnswer("A difference has an interval only in a year that is simulated on at least one side.");
      if (momentsOf(gaps.values).deviation < NEGLIGIBLE_SHARE * (own?.values[0] ?? 0))
        return answerFrom(gaps, sampleStatistic(gaps.values, statistic));
      const best =
        (!cohorts && own?.exactAt && other && gapOnOneBase(sides[side], sides[baseline], year, measure)) || gaps;
      return answerFrom(best, statisticOf(best, statistic, sides[side].conventions));
    };
    return questions.map((question): Answer => {
      const result = attempt(() => answer(question));
      return result instanceof Problem ? { ...noAnswer(result.message), refusal: result.toFault() } : result;
    });
  });
  return questions.map((_, q) => byYear.map((answers) => answers[q]));
}

export const USUAL_INTERVAL: Statistic = { kind: "INTERVAL", level: 0.95 };
/** A difference that varies by less than this share of the figure, as long after a shock, is not worth refining. */
const NEGLIGIBLE_SHARE = 1e-6;

const NO_SOURCE_OF_ERROR =
  "This year has no simulated paths, and no formula gives this figure's sampling error: that takes counts of deaths, and a period life expectancy or an age's own rate.";

function answerFrom({ exactAt, restsOnSurrogate, warnings }: Sample, figures: number[]): Answer {
  return { figures, method: exactAt || restsOnSurrogate ? "SURROGATE" : "EXACT_PATHS", warnings };
}

/** Clips a sample at zero. No quantity is negative, but on extreme paths the surrogate can be. */
function notBelowZero(sample: Simulated): Simulated {
  if (!sample || sample instanceof Problem) return sample;
  const { values } = sample;
  for (let path = 0; path < values.length; path++) if (values[path] < 0) values[path] = 0;
  return sample;
}

/** Widens the limits of a death rate where few deaths are expected. */
function withCountingNoise(
  figures: number[],
  side: Side,
  quantity: Quantity,
  year: number,
  statistic: Statistic,
): number[] {
  const exposure = quantity.kind === "DEATH_RATE" && side.mortality.futureExposure?.(quantity.age);
  return exposure ? widenedToCounts(figures, statistic, centralValue(side, quantity, year) ?? 0, exposure) : figures;
}

function centralValue({ mortality, conventions }: Side, quantity: Quantity, year: number): number | null {
  return orNull(attempt(() => centralValues(mortality, { quantity, years: [year], conventions })[0]));
}

/**
 * Between two adjustments of one forecast, the difference is a measure of that forecast's tables, with a surrogate of its
 * own. The sides' two surrogates err by more than such a difference varies. Null for other sides.
 */
function gapOnOneBase(own: Side, baseline: Side, year: number, measure: TableMeasure): Sample | null {
  const [first, second] = [own, baseline].map(
    ({ mortality }) => mortality.adjusts ?? { base: mortality, apply: (table: LifeTable) => table },
  );
  const { conventions } = own;
  if (first.base !== second.base || conventions !== baseline.conventions || conventions.editions.intervals === 1)
    return null;
  return first.base.simulate(
    year,
    conventions,
    (table) => measure(first.apply(table, year)) - measure(second.apply(table, year)),
  );
}

/** The difference on each path that both sides have. An observed figure is the same on all of them. */
function difference(own: Sample | number | null, baseline: Sample | number | null): Sample | null {
  if (own === null || baseline === null) return null;
  const samples = [own, baseline].filter((side) => typeof side !== "number");
  const count = Math.min(...samples.map(({ values }) => values.length));
  const [first, second] = [own, baseline].map(
    (side): Evaluated => (typeof side === "number" ? { values: new Float64Array(count).fill(side) } : side),
  );
  const values = first.values.slice(0, count);
  for (let path = 0; path < count; path++) values[path] -= second.values[path];
  const exactAt = (path: number): number =>
    (first.exactAt?.(path) ?? first.values[path]) - (second.exactAt?.(path) ?? second.values[path]);
  return {
    values,
    exactAt: samples.some((sample) => sample.exactAt) ? exactAt : undefined,
    restsOnSurrogate: samples.some((sample) => sample.restsOnSurrogate),
    warnings: distinctWarnings(samples.flatMap((sample) => sample.warnings)),
  };
}

function samplingError(side: Side, quantity: Quantity, year: number, statistic: Statistic): Answer | null {
  if (statistic.kind !== "INTERVAL") return null;
  const interval = orNull(
    attempt(() => samplingIntervalOf(quantity, side.mortality.lifeTable(year, side.conventions), statistic.level)),
  );
  return interval && { figures: [interval.lower, interval.upper], method: "SAMPLING", warnings: [] };
}
