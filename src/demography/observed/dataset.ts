import { distinctSorted } from "../../numerics/arrays.js";
import { type CountDate, type Measure, type Series, seriesKey } from "../core/series.js";
import type { Sex } from "../core/sex.js";

/** The series of one revision of a population, indexed. */
export class Dataset {
  readonly years: readonly number[];
  readonly hasCensus: boolean;
  private readonly byKey: ReadonlyMap<string, Series>;

  constructor(
    /** What messages call the population. */
    readonly code: string,
    readonly series: readonly Series[],
  ) {
    this.byKey = new Map(series.map((each) => [seriesKey(each), each]));
    this.hasCensus = series.some((each) => each.countDate === "CENSUS");
    this.years = distinctSorted(series.map((each) => each.year));
  }

  find(sex: Sex, year: number, measure: Measure, countDate: CountDate | null = null): Series | undefined {
    return this.byKey.get(seriesKey({ sex, year, measure, countDate }));
  }

  /** The data as it could have been known at the end of a year. */
  through(year: number): Dataset {
    // The count of the next 1 January is that of this 31 December.
    const known = this.series.filter((each) => each.year - (each.countDate === "YEAR_START" ? 1 : 0) <= year);
    return known.length === this.series.length ? this : new Dataset(this.code, known);
  }
}
