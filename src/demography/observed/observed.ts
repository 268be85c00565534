import { attempt, Problem } from "../../common/problem.js";
import { describeRuns } from "../../common/range.js";
import { last } from "../../numerics/arrays.js";
import { regroupCounts } from "../core/regroup.js";
import type { Schedule } from "../core/schedule.js";
import { describeSex, type Sex } from "../core/sex.js";
import type { ClosureContext } from "../life-table/closure/close.js";
import { RISING_FROM } from "../life-table/closure/completion.js";
import { type Conventions, type CountConventions, DEFAULT_CONVENTIONS } from "../life-table/conventions.js";
import { tableFromSchedule } from "../life-table/from-schedule.js";
import type { LifeTable } from "../life-table/table.js";
import type { Mortality } from "../mortality/mortality.js";
import { withAgePattern } from "./age-pattern.js";
import type { Dataset } from "./dataset.js";
import { withExtinctCohorts } from "./extinct-cohorts.js";
import { growthFrom } from "./growth.js";
import { type Period, periodOf, whatIsMissing } from "./period.js";
import { pooledYears, poolPeriods } from "./pooled.js";
import { smoothedTableOf } from "./smoothed.js";
import { withoutStrayRates } from "./stray-rates.js";

/** The mortality that a population's data shows for one sex. */
export class ObservedMortality implements Mortality {
  private knownYears?: readonly number[];
  /** A model reads each year several times. */
  private readonly usualPeriods = new Map<number, Period>();

  constructor(
    readonly data: Dataset,
    readonly sex: Sex,
  ) {}

  get years(): readonly number[] {
    this.knownYears ??= this.data.years.filter((year) => periodOf(this.data, this.sex, year) !== null);
    return this.knownYears;
  }

  get allYears(): readonly number[] {
    return this.years;
  }

  period(year: number, conventions: CountConventions = DEFAULT_CONVENTIONS): Period {
    if (conventions !== DEFAULT_CONVENTIONS) return this.periodUnder(year, conventions);
    const period = this.usualPeriods.get(year) ?? this.periodUnder(year, conventions);
    this.usualPeriods.set(year, period);
    return period;
  }

  private periodUnder(year: number, conventions: CountConventions): Period {
    const registered = (each: number): Period => {
      const period = periodOf(this.data, this.sex, each, conventions.populationMean);
      if (!period) throw this.noData(each);
      return period;
    };
    const periods = pooledYears(year, conventions).map((each) =>
      conventions.oldAgeExposure === "EXTINCT_COHORTS"
        ? withExtinctCohorts(each, this.years, registered)
        : registered(each),
    );
    const pooled = poolPeriods(periods);
    if (!conventions.regroupAges) return pooled;
    const regrouped = regroupCounts(pooled.schedule, conventions.regroupAges);
    return { ...regrouped, births: pooled.births, warnings: [...pooled.warnings, ...regrouped.warnings] };
  }

  lifeTable(year: number, conventions: Conventions): LifeTable {
    if (conventions.smoothing) return smoothedTableOf(this, year, conventions);
    const { schedule, ...period } = this.periodForTable(year, conventions);
    const when = describeRuns(pooledYears(year, conventions));
    const source = `${schedule.counts ? "Deaths and exposure" : "Death rates"} of ${when}`;
    const origin = { ...this.closureContext(year, conventions), ...period, sex: this.sex, source, isData: true };
    const trusted = conventions.closure === "AUTOMATIC" ? withoutStrayRates(schedule) : schedule;
    const table = attempt(() => tableFromSchedule(trusted, conventions, origin));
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

  closureContext(
    year: number,
    conventions: Conventions = DEFAULT_CONVENTIONS,
  ): Required<Pick<ClosureContext, "sexes" | "growthFrom">> {
    const growths = new Map<number, number | null>();
    return {
      sexes: () =>
        (["FEMALE", "MALE"] as const).flatMap((sex) => {
          const period = attempt(() => new ObservedMortality(this.data, sex).period(year, conventions));
          return period instanceof Problem ? [] : period.schedule;
        }),
      growthFrom: (age) => {
        if (!growths.has(age)) growths.set(age, growthFrom(this.data, this.sex, year, age));
        return growths.get(age) ?? null;
      },
    };
  }

  /** The same mortality without the data after a year. */
  through(year: number): ObservedMortality {
    const data = this.data.through(year);
    return data === this.data ? this : new ObservedMortality(data, this.sex);
  }

  /** A year that does not tell the old from the young, such as one of total deaths, takes other years' age pattern. */
  private periodForTable(year: number, conventions: Conventions): Period {
    const period = this.period(year, conventions);
    const { closure, editions, poolYears, regroupAges } = conventions;
    const isPlain = closure === "AUTOMATIC" && poolYears === 1 && !regroupAges && editions.fittedCells > 1;
    if (!isPlain || tellsOldAge(period.schedule) || period.schedule.end !== null) return period;
    const donors = this.years.filter((each) => tellsOldAge(this.period(each).schedule));
    const estimated = withAgePattern(this.data, this.sex, year, donors);
    return estimated
      ? { ...period, schedule: estimated.schedule, warnings: [...period.warnings, ...estimated.warnings] }
      : period;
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

/** Whether a schedule counts the old apart from the young: its last interval starts at 50 or later. */
export function tellsOldAge({ ages }: Schedule): boolean {
  return last(ages) >= RISING_FROM.lowest;
}
