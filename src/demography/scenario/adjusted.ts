import type { Sex } from "../core/sex.js";
import type { Conventions } from "../life-table/conventions.js";
import type { LifeTable } from "../life-table/table.js";
import type { Mortality, Sample, TableMeasure } from "../mortality/mortality.js";
import { type Adjuster, adjusterOf } from "./adjuster.js";
import type { Effect } from "./effects.js";

/** Another mortality with a scenario's adjustments applied in order, to the central rates and to every path alike. */
export class AdjustedMortality implements Mortality {
  readonly sex: Sex;
  readonly years: readonly number[];
  readonly allYears: readonly number[];
  /** Adjusts finished tables, so that it reaches the extended old ages and is not smoothed away. */
  private readonly apply: Adjuster;
  private latest?: { year: number; adjusted: WeakMap<LifeTable, LifeTable> };

  constructor(
    private readonly base: Mortality,
    adjustments: readonly Effect[],
  ) {
    this.sex = base.sex;
    this.years = base.years;
    this.allYears = base.allYears;
    this.apply = adjusterOf(adjustments, base);
  }

  get adjusts(): Mortality["adjusts"] {
    return { base: this.base, apply: this.apply };
  }

  lifeTable(year: number, conventions: Conventions): LifeTable {
    const base = this.base.lifeTable(year, conventions);
    const table = this.apply(base, year);
    if (table === base) return base;
    return { ...table, method: { ...table.method, source: `${table.method.source}, adjusted by the scenario` } };
  }

  mapPaths<T>(year: number, conventions: Conventions, read: (table: LifeTable) => T): T[] | null {
    return this.base.mapPaths?.(year, conventions, (table) => read(this.apply(table, year))) ?? null;
  }

  futureExposure(age: number): number | undefined {
    return this.base.futureExposure?.(age);
  }

  simulate(year: number, conventions: Conventions, measure: TableMeasure): Sample | null {
    // Adjusted tables are kept only once a year is measured a second time, as for cohorts: keeping costs as much as
    // making them.
    if (this.latest?.year !== year) {
      this.latest = { year, adjusted: new WeakMap() };
      return this.base.simulate(year, conventions, (table) => measure(this.apply(table, year)));
    }
    const kept = this.latest.adjusted;
    return this.base.simulate(year, conventions, (table) => {
      const adjusted = kept.get(table) ?? this.apply(table, year);
      kept.set(table, adjusted);
      return measure(adjusted);
    });
  }
}
