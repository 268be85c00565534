import poisson from "@stdlib/random-base-poisson";
import { attempt, Problem } from "../../dist/common/problem.js";
import { intervalHolding } from "../../dist/demography/core/ages.js";
import { DEFAULT_CONVENTIONS } from "../../dist/demography/life-table/conventions.js";
import { samplingInterval } from "../../dist/demography/life-table/sampling-error.js";
import { withRates } from "../../dist/demography/life-table/table.js";
import { Dataset } from "../../dist/demography/observed/dataset.js";
import { ObservedMortality } from "../../dist/demography/observed/observed.js";
import { mean, sum } from "../../dist/numerics/arrays.js";
import { regrouped } from "./regrouped.js";

/** Draws small areas from a population, each with its true life expectancy. */
export function areaSampler(seed) {
  const draw = poisson.factory({ seed });
  const count = (expected) => (expected > 0 ? draw(expected) : 0);
  return {
    normal: () => (draw(10_000) - 10_000) / 100,
    /** The area has `level` times the population's rates, and has had for long, so fewer or more of its people are old. */
    sample: (whole, year, { people, ages, level = 1 }) => {
      const { sex } = whole;
      const table = whole.lifeTable(year, DEFAULT_CONVENTIONS);
      const own = withRates(
        table,
        table.mx.map((rate) => rate * level),
      );
      const { schedule } = whole.period(year);
      const rows = schedule.ages.map((age) => intervalHolding(table, age));
      const living = rows.map((row, x) => ((schedule.counts.exposure[x] || 0) * own.Lx[row]) / table.Lx[row]);
      const exposure = living.map((years) => (years * people) / sum(living));
      const deaths = rows.map((row, x) => count(exposure[x] * own.mx[row]));
      const series = Object.entries({ DEATHS: deaths, EXPOSURE: exposure }).map(([measure, values]) => ({
        sex,
        year,
        measure,
        countDate: null,
        ages: schedule.ages,
        end: null,
        values,
        unknownAge: 0,
      }));
      const data = new Dataset("area", series);
      return { area: new ObservedMortality(ages ? regrouped(data, ages) : data, sex), truth: own.ex[0] };
    },
  };
}

export function withBasis(areas, year, basis) {
  const conventions = { ...DEFAULT_CONVENTIONS, smoothing: { method: "TOPALS", bases: { [year]: basis } } };
  return areas.map((each) => ({ ...each, conventions }));
}

export function scoreAreas(areas, year) {
  const scores = areas.flatMap(({ area, truth, conventions = DEFAULT_CONVENTIONS }) => {
    const table = attempt(() => area.lifeTable(year, conventions));
    if (table instanceof Problem) return [];
    const interval = samplingInterval(table, 0, 0.95);
    return { error: table.ex[0] - truth, holds: interval && interval.lower <= truth && truth <= interval.upper };
  });
  return {
    rmse: Math.sqrt(mean(scores.map(({ error }) => error ** 2))),
    bias: mean(scores.map(({ error }) => error)),
    coverage: mean(scores.map(({ holds }) => (holds ? 1 : 0))),
    refused: 1 - scores.length / areas.length,
  };
}
