import { attempt, distinctWarnings, Problem, type Warning } from "../../common/problem.js";
import { clamp, mean, sequence } from "../../numerics/arrays.js";
import { type Surrogate, surrogateOf } from "../../numerics/surrogate.js";
import { scheduleFromRates } from "../core/schedule.js";
import type { Sex } from "../core/sex.js";
import type { ClosureContext } from "../life-table/closure/close.js";
import type { Conventions } from "../life-table/conventions.js";
import { tableFromSchedule } from "../life-table/from-schedule.js";
import type { LifeTable } from "../life-table/table.js";
import { Innovations } from "../models/projection/innovations.js";
import type { Projection } from "../models/projection/projection.js";
import type { Mortality, TableMeasure } from "../mortality/mortality.js";
import type { ObservedMortality } from "../observed/observed.js";
import { describeForecast } from "./description.js";
import { projectModel } from "./model-projection.js";
import type { FittedForecast } from "./spec.js";

/** Bounds on projected log rates, which keep the tables of an unconverged fit finite. */
const LOG_RATE_LIMITS = { lowest: Math.log(1e-12), highest: Math.log(1e3) };

/** Observed mortality up to an origin, and the models' projection after it. */
export class Forecast implements Mortality {
  readonly sex: Sex;
  readonly years: readonly number[];
  readonly projections: readonly Projection[];
  readonly warnings: readonly Warning[];
  private readonly observed: ObservedMortality;
  private readonly closureContext: ClosureContext;
  /** The year last simulated, whose tables serve every further measure of it. */
  private latest?: { year: number; conventions: Conventions; surrogates: Surrogate<LifeTable>[] | null };

  constructor(
    observed: ObservedMortality,
    readonly fitted: FittedForecast,
  ) {
    this.observed = observed.through(fitted.origin);
    this.sex = observed.sex;
    this.years = sequence(fitted.origin + 1, fitted.to);
    const { models, jumpOff, to, driftUncertainty, seed, paths, replicates, warnings = [] } = fitted;
    // The paths are partitioned among the models, so that their disagreement widens the intervals.
    this.projections = Innovations.seeded(seed, paths)
      .partition(models.length)
      .map((innovations, i) =>
        projectModel(
          models[i],
          jumpOff,
          { observed: this.observed, to, innovations, driftUncertainty },
          replicates?.[i],
        ),
      );
    this.warnings = distinctWarnings([...warnings, ...this.projections.flatMap((projection) => projection.warnings)]);
    // The projected rate of an open group inherits the origin's age structure, and so its correction.
    this.closureContext = { growthFrom: this.observed.closureContext(fitted.origin).growthFrom };
  }

  get allYears(): readonly number[] {
    return [...this.observed.years, ...this.years];
  }

  get description(): string {
    return describeForecast(this.fitted, this.projections);
  }

  lifeTable(year: number, conventions: Conventions): LifeTable {
    if (!this.isProjected(year)) return this.observed.lifeTable(year, conventions);
    return this.tableOf(this.logRates(year), year, conventions);
  }

  /** The central log rates of a projected year, on the models' ages. */
  logRates(year: number): number[] {
    const byModel = this.projections.map((projection) => projection.logRates(year));
    return byModel.length === 1 ? byModel[0] : byModel[0].map((_, x) => mean(byModel.map((rates) => rates[x])));
  }

  simulate(year: number, conventions: Conventions, measure: TableMeasure): Float64Array | null {
    if (!this.isProjected(year)) return null;
    if (this.latest?.year !== year || this.latest.conventions !== conventions) {
      this.latest = { year, conventions, surrogates: this.surrogates(year, conventions) };
    }
    if (!this.latest.surrogates) return null;
    const values = new Float64Array(this.fitted.paths);
    let filled = 0;
    for (const surrogate of this.latest.surrogates) {
      const part = surrogate(measure);
      values.set(part, filled);
      filled += part.length;
    }
    return values;
  }

  private surrogates(year: number, conventions: Conventions): Surrogate<LifeTable>[] | null {
    const byModel = this.projections.map((projection) => projection.paths(year));
    if (!byModel.every((paths) => paths !== null)) return null;
    return byModel.map((paths) =>
      surrogateOf(
        paths.factors,
        (point) => this.pathTable(paths.logRates(point), year, conventions),
        (table) => table.ex[0],
      ),
    );
  }

  /**
   * The life table of one path. If its old-age rates give no rising curve it is closed at a constant rate, so that the
   * year keeps its interval.
   */
  private pathTable(logRates: readonly number[], year: number, conventions: Conventions): LifeTable {
    const table = attempt(() => this.tableOf(logRates, year, conventions));
    if (!(table instanceof Problem)) return table;
    if (table.code !== "NO_CLOSURE") throw table;
    return this.tableOf(logRates, year, { ...conventions, closure: "CONSTANT_RATE", closureLaw: null });
  }

  private isProjected(year: number): boolean {
    const { origin, to } = this.fitted;
    if (year > to) throw new Problem("NO_DATA", `The forecast ends in ${to}, before ${year}. Raise its \`to\`.`);
    return year > origin;
  }

  private tableOf(logRates: readonly number[], year: number, conventions: Conventions): LifeTable {
    const { lowest, highest } = LOG_RATE_LIMITS;
    const mx = logRates.map((value) => Math.exp(clamp(value, lowest, highest)));
    const origin = {
      ...this.closureContext,
      sex: this.sex,
      source: `Forecast rates for ${year}`,
      warnings: this.warnings,
    };
    return tableFromSchedule(scheduleFromRates(this.fitted.models[0].grid, mx), conventions, origin);
  }
}
