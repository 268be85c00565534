import { last } from "../../numerics/arrays.js";
import type { Surroundings } from "../life-table/closure/close.js";
import { type Conventions, DEFAULT_CONVENTIONS } from "../life-table/conventions.js";
import { tableFromSchedule } from "../life-table/from-schedule.js";
import type { LifeTable } from "../life-table/table.js";
import type { Mortality } from "../mortality.js";
import { attempt, Problem } from "../problem.js";
import { describeRuns } from "../range.js";
import { describeSex, type Sex } from "../sex.js";
import type { Dataset } from "./dataset.js";
import { growthFrom } from "./growth.js";
import { type Period, periodOf, whatIsMissing } from "./period.js";
import { pooledYears, poolPeriods } from "./pooled.js";

/** The mortality that a population's data shows for one sex. */
export class Observed implements Mortality {
  private readonly periods = new Map<number, Period | null>();
  private knownYears?: readonly number[];

  constructor(
    readonly data: Dataset,
    readonly sex: Sex,
  ) {}

  get years(): readonly number[] {
    this.knownYears ??= this.data.years.filter((year) => this.findPeriod(year) !== null);
    return this.knownYears;
  }

  get allYears(): readonly number[] {
    return this.years;
  }

  period(year: number, conventions: Conventions = DEFAULT_CONVENTIONS): Period {
    const periods = pooledYears(year, conventions).map((each) => {
      const period = this.findPeriod(each);
      if (!period) throw this.noData(each);
      return period;
    });
    return poolPeriods(periods);
  }

  lifeTable(year: number, conventions: Conventions): LifeTable {
    const { schedule, warnings } = this.period(year, conventions);
    const when = describeRuns(pooledYears(year, conventions));
    const source = `${schedule.counts ? "Deaths and exposure" : "Death rates"} of ${when}`;
    const origin = { ...this.surroundings(year, conventions), sex: this.sex, source, warnings };
    const table = attempt(() => tableFromSchedule(schedule, conventions, origin));
    if (!(table instanceof Problem)) return table;
    throw new Problem(
      table.code,
      `${this.data.code}, ${describeSex(this.sex)}, ${when}: ${table.message}`,
      table.place,
    );
  }

  simulate(): null {
    return null;
  }

  surroundings(year: number, conventions: Conventions = DEFAULT_CONVENTIONS): Required<Surroundings> {
    const growths = new Map<number, number | null>();
    return {
      sexes: () =>
        (["FEMALE", "MALE"] as const).flatMap((sex) => {
          const period = attempt(() =>
            (sex === this.sex ? this : new Observed(this.data, sex)).period(year, conventions),
          );
          return period instanceof Problem ? [] : period.schedule;
        }),
      growthFrom: (age) => {
        if (!growths.has(age)) growths.set(age, growthFrom(this.data, this.sex, year, age));
        return growths.get(age) ?? null;
      },
    };
  }

  /** The same mortality with nothing after a year in sight. */
  through(year: number): Observed {
    const data = this.data.through(year);
    return data === this.data ? this : new Observed(data, this.sex);
  }

  private findPeriod(year: number): Period | null {
    if (!this.data.years.includes(year)) return null;
    if (!this.periods.has(year)) this.periods.set(year, periodOf(this.data, this.sex, year));
    return this.periods.get(year) ?? null;
  }

  private noData(year: number): Problem {
    const { data, sex, years } = this;
    const partial = whatIsMissing(data, sex, year);
    if (partial) return new Problem("INCOMPLETE_DATA", `For ${describeSex(sex)} ${year}, ${data.code} has ${partial}.`);
    const coverage = years.length > 0 ? `; it covers ${describeRuns(years)}` : "";
    const hint = years.length > 1 && year > last(years) ? " For later years use forecast." : "";
    return new Problem("NO_DATA", `${data.code} has no ${describeSex(sex)} data for ${year}${coverage}.${hint}`);
  }
}
