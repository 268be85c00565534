import { clamp, mean, sequence } from "../../numerics/arrays.js";
import { mapSmooth } from "../../numerics/interpolation.js";
import type { Surroundings } from "../life-table/closure/close.js";
import type { Conventions } from "../life-table/conventions.js";
import { tableFromSchedule } from "../life-table/from-schedule.js";
import type { LifeTable } from "../life-table/table.js";
import type { Mortality, TableMeasure } from "../mortality.js";
import type { Observed } from "../observed/observed.js";
import { distinctWarnings, Problem, type Warning } from "../problem.js";
import { describeRuns } from "../range.js";
import { scheduleFromRates } from "../schedule.js";
import type { Sex } from "../sex.js";
import { ModelProjection } from "./model-projection.js";
import type { FittedForecast } from "./spec.js";

/** Only a fit that has not converged reaches these; they keep its tables finite. */
const LOG_RATE_LIMITS = { lowest: Math.log(1e-12), highest: Math.log(1e3) };

/** Observed mortality up to an origin, and the models' projection after it. */
export class Projected implements Mortality {
  readonly sex: Sex;
  readonly years: readonly number[];
  readonly projections: readonly ModelProjection[];
  readonly warnings: readonly Warning[];
  private readonly observed: Observed;
  private readonly surroundings: Surroundings;

  constructor(
    observed: Observed,
    readonly forecast: FittedForecast,
  ) {
    this.observed = observed.through(forecast.origin);
    this.sex = observed.sex;
    this.years = sequence(forecast.origin + 1, forecast.to);
    this.projections = forecast.models.map((model) => new ModelProjection(model, forecast, this.observed));
    this.warnings = distinctWarnings(this.projections.flatMap((projection) => projection.warnings));
    // The projected rate of an open group inherits the origin's age structure, and so its correction.
    this.surroundings = { growthFrom: this.observed.surroundings(forecast.origin).growthFrom };
  }

  get allYears(): readonly number[] {
    return [...this.observed.years, ...this.years];
  }

  get description(): string {
    const { models, jumpOff, driftUncertainty, paths } = this.forecast;
    const fits = models.map((model) => `Lee-Carter (${model.estimator}) fitted to ${describeRuns(model.years)}`);
    const combined = fits.length > 1 ? `The geometric mean of ${fits.join(" and ")}` : fits[0];
    const drift = driftUncertainty ? "with" : "without";
    return `${combined}, projected by a random walk with drift from the ${jumpOff.toLowerCase()} rates. Intervals come from ${paths} paths, ${drift} the drift's own uncertainty.`;
  }

  lifeTable(year: number, conventions: Conventions): LifeTable {
    if (!this.isProjected(year)) return this.observed.lifeTable(year, conventions);
    const byModel = this.projections.map((projection) => projection.logRates(projection.index.centre(year)));
    const logRates = byModel[0].map((_, x) => mean(byModel.map((rates) => rates[x])));
    return this.tableOf(logRates, year, conventions);
  }

  /** The paths are dealt out among the models, so that their disagreement widens the intervals. */
  simulate(year: number, conventions: Conventions, measure: TableMeasure): Float64Array | null {
    if (!this.isProjected(year)) return null;
    const { paths } = this.forecast;
    const values = new Float64Array(paths);
    for (const [i, projection] of this.projections.entries()) {
      const [from, to] = [i, i + 1].map((share) => Math.floor((share * paths) / this.projections.length));
      const draws = projection.index.draws(year)?.subarray(from, to);
      if (!draws) return null;
      values.set(
        mapSmooth(draws, (index) => measure(this.tableOf(projection.logRates(index), year, conventions))),
        from,
      );
    }
    return values;
  }

  private isProjected(year: number): boolean {
    const { origin, to } = this.forecast;
    if (year > to) throw new Problem("NO_DATA", `The forecast ends in ${to}, before ${year}. Raise its \`to\`.`);
    return year > origin;
  }

  private tableOf(logRates: readonly number[], year: number, conventions: Conventions): LifeTable {
    const { lowest, highest } = LOG_RATE_LIMITS;
    const mx = logRates.map((value) => Math.exp(clamp(value, lowest, highest)));
    const origin = {
      ...this.surroundings,
      sex: this.sex,
      source: `Forecast rates for ${year}`,
      warnings: this.warnings,
    };
    return tableFromSchedule(scheduleFromRates(this.forecast.models[0].grid, mx), conventions, origin);
  }
}
