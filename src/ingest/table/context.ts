// What a table's cells leave unsaid, from the admin's options, the publisher's habits, the title and the file's name.
import { quote } from "../../demography/names.js";
import type { Problem } from "../../demography/problem.js";
import type { CountDate, Measure } from "../../demography/series.js";
import type { Sex } from "../../demography/sex.js";
import { filledCells, type Row } from "../files/sheet.js";
import type { Habits } from "../formats/format.js";
import { type Age, ageNamed } from "../labels/ages.js";
import { countDateIn, isInThousands, measureIn, otherSubjectIn, ratePerIn, sexIn } from "../labels/clues.js";
import { dimensionOf } from "../labels/headings.js";
import { dayNamed, type Period, periodNamed, periodsIn, singleYear } from "../labels/periods.js";
import { type Dimension, sexNamed, wholeNamed } from "../labels/vocabulary.js";
import { fold } from "../labels/words.js";
import type { Notes } from "../notes.js";
import { type FileOptions, needs, unsupported } from "../source.js";

export interface Surroundings {
  readonly options: FileOptions;
  readonly habits: Habits;
  readonly fileName: string;
  readonly sheetName: string;
  readonly title: readonly Row[];
  readonly unit: string;
  readonly constants: readonly string[];
  readonly notes: Notes;
}

/** What a column's figures are, and what one of them is worth. */
export interface Quantity {
  readonly measure: Measure;
  readonly scale: number;
  /** What its headings say of the day of a count. */
  readonly countDate?: CountDate;
}

const LONGEST_TITLE = 4000;
const DATELINE =
  /(last modified|last update|updated|extracted|generated|exported|published|released|copyright|©|source|kaynak).*/gi;

export function noAges(): Problem {
  return unsupported("The table has no ages; if one of its columns holds them, give that the role AGE with columns.");
}

export class Context {
  private readonly title: string;
  private readonly settings = new Map<Dimension, string>();

  constructor(private readonly around: Surroundings) {
    const lines = around.title.map((row) => filledCells(row).join(" "));
    this.title = lines.join("\n").slice(0, LONGEST_TITLE).replace(DATELINE, "");
    for (const row of around.title) {
      const cells = filledCells(row);
      const [key, value, more] = cells.length === 1 ? cells[0].split(/: */) : cells;
      const dimension = value && !more ? dimensionOf(key)?.dimension : undefined;
      if (dimension) this.settings.set(dimension, value);
    }
  }

  get place(): string | null {
    return this.around.habits.place ?? this.settings.get("CODE") ?? this.settings.get("NAME") ?? null;
  }

  get cause(): string {
    return this.settings.get("CAUSE") ?? "";
  }

  /** A table without ages can only be of births. */
  checkAgeless(headings: readonly string[]): void {
    const { options, fileName, constants } = this.around;
    const texts = [...headings, ...constants, this.title, fileName];
    if (this.settings.has("AGE") || options.measure === "BIRTHS" || texts.some((text) => measureIn(text) === "BIRTHS"))
      return;
    const subject = texts.map(otherSubjectIn).find(Boolean);
    throw subject ? unsupported(`The file holds ${subject}.`) : noAges();
  }

  age(): Age {
    const age = ageNamed(this.settings.get("AGE") ?? "");
    if (age) return age;
    throw noAges();
  }

  sex(): Sex {
    const { options, habits, sheetName, fileName, notes } = this.around;
    const setting = this.settings.get("SEX") ?? sheetName;
    const stated =
      options.sex ??
      habits.sex ??
      (wholeNamed(setting) === "TOTAL" ? "TOTAL" : sexNamed(setting)) ??
      sexIn(sheetName) ??
      sexIn(this.title);
    if (stated) return stated;
    const sex = sexIn(fileName) ?? "TOTAL";
    notes.say("SEX_ASSUMED", `The table does not say its sex, and is stored as ${sex}. If that is wrong, set sex.`);
    return sex;
  }

  period(): Period {
    const { options, habits, sheetName, fileName, notes } = this.around;
    if (options.year !== undefined) return singleYear(options.year);
    const stated = habits.period ?? periodNamed(this.settings.get("YEAR") ?? sheetName);
    if (stated) return stated;
    const { periods } = [this.title, sheetName, fileName]
      .map((text) => periodsIn(fold(text)))
      .find((each) => each.periods.length > 0) ?? { periods: [] };
    if (periods.length !== 1)
      throw needs(
        "year",
        "YEAR_NEEDED",
        "The table does not say which year it is of. Set year, or give a column the role YEAR with columns.",
      );
    notes.say(
      "YEAR_ASSUMED",
      `The table has no years, and is taken to be of ${periods[0].year}, from its title or name. If that is wrong, set year.`,
    );
    return periods[0];
  }

  /** `stated` is what the figures' own heading says. `isAlone` tells that the table holds no other measure. */
  quantity(heading: string, stated: Measure | undefined, isAlone: boolean): Quantity {
    const { options, habits, constants, unit, notes } = this.around;
    const measure = this.measure(heading, stated ?? habits.measure, isAlone);
    const texts = [heading, ...constants, this.title, `(${unit})`];
    if (measure === "RATE") {
      const per = options.ratePer ?? habits.ratePer ?? texts.map(ratePerIn).find(Boolean) ?? 1;
      if (per !== 1) notes.say("RATES_RESCALED", `The rates are per ${per}, and are stored per person-year.`);
      return { measure, scale: 1 / per };
    }
    const isShared = isAlone || measure === "POPULATION" || measure === "EXPOSURE";
    const inThousands = (isShared ? texts : [heading]).some(isInThousands);
    const scale = options.countUnit ?? habits.countUnit ?? (inThousands ? 1000 : 1);
    if (scale !== 1)
      notes.say(
        "COUNTS_RESCALED",
        `Counts of ${measure.toLowerCase()} are in units of ${scale}, and are multiplied out. If they are not, set countUnit.`,
      );
    return { measure, scale, countDate: texts.map(countDateIn).find(Boolean) };
  }

  /** The day of a population count: as its own label dates it, else as the admin says, else as the file does. */
  dayOf(period: Period, { countDate: said }: Quantity): Pick<Period, "countedOn"> & { countDate: CountDate } {
    const { options, habits, notes } = this.around;
    if (period.countDate) return { countDate: period.countDate, countedOn: period.countedOn };
    if (options.censusDate !== undefined || options.countDate === "CENSUS") return this.census(period);
    const stated = said ?? habits.countDate;
    const countDate = options.countDate ?? stated;
    if (!countDate) {
      const message =
        "The file does not say on which day its population was counted. Set countDate to YEAR_START, MID_YEAR or YEAR_END, or set censusDate.";
      throw needs("countDate", "COUNT_DATE_NEEDED", message);
    }
    if (stated && stated !== countDate)
      notes.say(
        "OPTION_OVERRIDES_FILE",
        `The file points to counts at ${stated}, and countDate has made them ${countDate}.`,
      );
    return { countDate };
  }

  private census({ year }: Period): { countDate: CountDate; countedOn: string } {
    const { censusDate = "" } = this.around.options;
    if (/^\d{4}-\d\d-\d\d$/.test(censusDate) && dayNamed(censusDate)?.year === year)
      return { countDate: "CENSUS", countedOn: censusDate };
    const message = `The count of ${year} needs its day in that year, as ${year}-10-22, and censusDate is ${quote(censusDate)}. For several censuses, add a column "date".`;
    throw needs("censusDate", "COUNT_DATE_NEEDED", message);
  }

  private measure(heading: string, stated: Measure | undefined, isAlone: boolean): Measure {
    const { options, constants, sheetName, fileName, notes } = this.around;
    // Offices call the mean population, which is exposure, "population".
    if (stated === "POPULATION" && options.measure === "EXPOSURE") return "EXPOSURE";
    if (stated && isAlone && options.measure && options.measure !== stated && sheetName === "") {
      throw needs(
        "measure",
        "CONFLICTING_OPTION",
        `The file says that it holds ${stated}, but measure is ${options.measure}.`,
      );
    }
    const settled = stated ?? options.measure;
    if (settled) return settled;

    for (const text of [heading, ...constants, sheetName, this.title, fileName]) {
      const subject = otherSubjectIn(text);
      if (subject) throw unsupported(`The file holds ${subject}; if it does not, set measure.`);
      const measure = measureIn(text);
      if (measure && text === fileName)
        notes.say(
          "MEASURE_ASSUMED",
          `The figures are taken to be ${measure}, from the file's name. If they are not, set measure.`,
        );
      if (measure) return measure;
    }
    throw needs(
      "measure",
      "MEASURE_NEEDED",
      "The file does not say what it counts. Set measure to DEATHS, EXPOSURE, POPULATION, RATE or BIRTHS.",
    );
  }
}
