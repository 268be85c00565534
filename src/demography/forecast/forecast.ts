import { attempt, distinctWarnings, Problem, type Warning } from "../../common/problem.js";
import { clamp, last, mean, sequence, sum } from "../../numerics/arrays.js";
import { type Evaluated, type Surrogate, surrogateOf } from "../../numerics/surrogate.js";
import { scheduleFromRates } from "../core/schedule.js";
import type { Sex } from "../core/sex.js";
import type { ClosureContext } from "../life-table/closure/close.js";
import { type Conventions, completesOpenInterval } from "../life-table/conventions.js";
import { tableFromSchedule } from "../life-table/from-schedule.js";
import type { Closure, LifeTable } from "../life-table/table.js";
import { Innovations } from "../models/projection/innovations.js";
import type { Projection } from "../models/projection/projection.js";
import type { Mortality, Sample, TableMeasure } from "../mortality/mortality.js";
import type { ObservedMortality } from "../observed/observed.js";
import { onSumOfCauses } from "./cause-sum.js";
import { describeForecast } from "./description.js";
import { projectModel } from "./model-projection.js";
import { openRateTranslation, openRateWarning } from "./open-rate.js";
import type { FittedForecast } from "./spec.js";
import { fallWarnings } from "./trend-warnings.js";

/** Bounds on projected log rates, which keep the tables of an unconverged fit finite. */
const LOG_RATE_LIMITS = { lowest: Math.log(1e-12), highest: Math.log(1e3) };

/** The paths that are followed in full. Their 95% limits have a standard error of some 3% of the width. */
export const WHOLE_PATHS = 400;

/** One year's paths under one set of conventions. */
interface Simulation {
  readonly year: number;
  readonly conventions: Conventions;
  /** One for each model. Null where a fit is too short to tell its uncertainty. */
  readonly surrogates: readonly Surrogate<LifeTable>[] | null;
  /** The kinds of closure that the paths' tables have had. */
  readonly closures: Set<string>;
}

/** Observed mortality up to an origin, and the models' projection after it. */
export class Forecast implements Mortality {
  readonly sex: Sex;
  readonly years: readonly number[];
  readonly projections: readonly Projection[];
  /** Those that every table of the forecast repeats. */
  private readonly fitWarnings: readonly Warning[];
  private readonly translateOpenRate: ((logRate: number) => number) | null;
  private readonly observed: ObservedMortality;
  private readonly closureContext: ClosureContext;
  /** The year last simulated, whose tables serve every further measure of it. */
  private latest?: Simulation;

  constructor(
    observed: ObservedMortality,
    readonly fitted: FittedForecast,
  ) {
    this.observed = observed.through(fitted.origin);
    this.sex = observed.sex;
    this.years = sequence(fitted.origin + 1, fitted.to);
    const { models, jumpOff, to, driftUncertainty, seed, paths, replicates, causes, warnings = [] } = fitted;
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
      )
      .map((own) => (causes && !causes.scaled ? onSumOfCauses(own, causes, models[0].grid, fitted.origin + 1) : own));
    // The projected rate of an open group inherits the origin's age structure, and so its correction.
    const { growthFrom } = this.observed.closureContext(fitted.origin);
    this.closureContext = { growthFrom };
    const { grid } = models[0];
    this.translateOpenRate =
      grid.end === null ? openRateTranslation(grid, this.logRates(this.years[0]), growthFrom) : null;
    this.fitWarnings = distinctWarnings([
      ...warnings,
      ...this.projections.flatMap((projection) => projection.warnings),
      ...(this.translateOpenRate ? [openRateWarning(grid)] : []),
    ]);
  }

  get warnings(): readonly Warning[] {
    return [
      ...this.fitWarnings,
      ...fallWarnings(this.fitted.models[0].grid, this.years, (year) => this.logRates(year)),
    ];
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

  simulate(year: number, conventions: Conventions, measure: TableMeasure): Sample | null {
    if (!this.isProjected(year)) return null;
    if (this.latest?.year !== year || this.latest.conventions !== conventions)
      this.latest = this.simulation(year, conventions);
    const { surrogates, closures } = this.latest;
    if (!surrogates) return null;
    const parts = surrogates.map((surrogate) => surrogate(measure));
    return { ...joined(parts), warnings: closures.size > 1 ? [closureWarning(year, closures)] : [] };
  }

  mapPaths<T>(year: number, conventions: Conventions, read: (table: LifeTable) => T): T[] | null {
    // `paths` may overwrite the factors that the last simulation reads.
    this.latest = undefined;
    const byModel = this.isProjected(year) ? this.projections.map((projection) => projection.paths(year)) : [null];
    if (!byModel.every((paths) => paths !== null)) return null;
    return byModel.flatMap((paths) => {
      const pairs = Math.floor(paths.factors[0].length / 2);
      const taken = Math.min(pairs, Math.ceil(WHOLE_PATHS / 2 / byModel.length));
      // Mirrored pairs, from all over the paths, since a bootstrap gives each run of them to one refit.
      const chosen = sequence(0, 2 * taken - 1).map((i) => 2 * Math.floor(((i >> 1) * pairs) / taken) + (i % 2));
      return chosen.map((path) =>
        read(this.pathTable(paths.logRates(paths.factors.map((factor) => factor[path])), year, conventions)),
      );
    });
  }

  futureExposure(age: number): number | undefined {
    const [{ grid, completedFrom }, ...others] = this.fitted.models;
    if (others.length > 0 || age >= (completedFrom ?? grid.end ?? Infinity)) return undefined;
    return this.projections[0].exposure?.[grid.ages.findLastIndex((start) => start <= age)];
  }

  private simulation(year: number, conventions: Conventions): Simulation {
    const closures = new Set<string>();
    const byModel = this.projections.map((projection) => projection.paths(year));
    if (!byModel.every((paths) => paths !== null)) return { year, conventions, closures, surrogates: null };
    const tableAt = (logRates: readonly number[]): LifeTable => {
      const table = this.pathTable(logRates, year, conventions);
      closures.add(closureKind(table.method.closure));
      return table;
    };
    const surrogates = byModel.map((paths) =>
      surrogateOf(paths.factors, (point) => tableAt(paths.logRates(point)), {
        typical: (table) => table.ex[0],
        isRefined: conventions.editions.intervals > 1,
      }),
    );
    return { year, conventions, closures, surrogates };
  }

  /** The life table of one path. If its old-age rates give no rising curve it is closed at a constant rate, with a warning. */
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
    const { grid, completedFrom } = this.fitted.models[0];
    const { lowest, highest } = LOG_RATE_LIMITS;
    const mx = logRates.map((value) => Math.exp(clamp(value, lowest, highest)));
    if (this.translateOpenRate && completesOpenInterval(conventions)) {
      mx[mx.length - 1] = Math.exp(clamp(this.translateOpenRate(last(logRates)), lowest, highest));
    }
    const source = `Forecast rates for ${year}`;
    const origin = { ...this.closureContext, sex: this.sex, source, warnings: this.fitWarnings, completedFrom };
    return tableFromSchedule(scheduleFromRates(grid, mx), conventions, origin);
  }
}

/** The paths of several models, one after another. */
function joined(parts: readonly Evaluated[]): Evaluated {
  if (parts.length === 1) return parts[0];
  const starts = parts.map((_, i) => sum(parts.slice(0, i).map(({ values }) => values.length)));
  const values = new Float64Array(last(starts) + last(parts).values.length);
  for (const [i, part] of parts.entries()) values.set(part.values, starts[i]);
  const exactAt = (path: number): number => {
    const i = starts.findLastIndex((start) => start <= path);
    return parts[i].exactAt?.(path - starts[i]) ?? values[path];
  };
  return parts.some((part) => part.exactAt) ? { values, exactAt } : { values };
}

/** Tells closures apart by their method, their first age and, for a curve, whether it is the standard one. */
function closureKind({ method, fromAge, isStandard }: Closure): string {
  return `${isStandard ? "the standard curve" : method} from age ${fromAge}`;
}

function closureWarning(year: number, closures: ReadonlySet<string>): Warning {
  const message = `The simulated paths of ${year} are closed in more than one way, as some have odd old-age rates: ${[...closures].join("; ")}.`;
  return { code: "PATH_CLOSURE_CHANGED", message };
}
