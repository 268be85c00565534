// What a table's cells leave unsaid, from the admin's options, the publisher's defaults, the captions and the file's name.
import type { Problem } from "../../common/problem.js";
import type { Sex } from "../../demography/core/index.js";
import { groupBy } from "../../numerics/arrays.js";
import type { FormatDefaults } from "../formats/defaults.js";
import { type Age, ageNamed, settledAmong } from "../labels/ages.js";
import { measureIn, otherSubjectIn, sexIn } from "../labels/clues.js";
import { readHeading } from "../labels/headings.js";
import { type Period, periodNamed, periodsIn, singleYear } from "../labels/periods.js";
import { type Dimension, sexNamed, wholeNamed } from "../labels/vocabulary.js";
import { fold } from "../labels/words.js";
import type { Notes } from "../notes.js";
import { type FileOptions, needs, unsupported } from "../source.js";
import type { Caption } from "./captions.js";

export interface TableSource {
  readonly options: FileOptions;
  readonly defaults: FormatDefaults;
  readonly fileName: string;
  readonly sheetName: string;
  /** Oldest first. */
  readonly captions: readonly Caption[];
  /** What a line "Unit: ..." below the table says. */
  readonly unit: string;
  readonly constants: readonly string[];
  /** The headings of the columns of years and ages, which may say on which day and how those were taken. */
  readonly labelHeadings: readonly string[];
  readonly hasCauses: boolean;
  /** A column divides each age by year of birth. */
  readonly hasCohorts: boolean;
  readonly notes: Notes;
}

export class Context {
  /** What is left of the sheet's title. */
  readonly title: string;
  /** Each later group of captions, the nearest first. */
  readonly sections: readonly string[];
  readonly place: string | null;
  readonly cause: string;

  constructor(readonly source: TableSource) {
    const groups = groupBy(source.captions, (caption) => caption.start);
    const textOf = (group: readonly Caption[]): string => group.map(({ text }) => text).join("\n");
    this.title = textOf(groups.get(0) ?? []);
    this.sections = [...groups].flatMap(([start, group]) => (start > 0 ? textOf(group) : [])).reverse();
    this.place = source.defaults.place ?? this.setting("CODE") ?? this.setting("NAME") ?? null;
    this.cause = source.options.cause ?? source.defaults.cause ?? this.setting("CAUSE") ?? "";
  }

  under(captions: readonly Caption[]): Context {
    return new Context({ ...this.source, captions });
  }

  /** A table without ages can only be of births. */
  checkAgeless(headings: readonly string[]): void {
    const { options, fileName, constants } = this.source;
    const texts = [...headings, ...constants, ...this.sections, this.title, fileName];
    if (this.setting("AGE") || options.measure === "BIRTHS" || texts.some((text) => measureIn(text) === "BIRTHS"))
      return;
    const subject = texts.map(otherSubjectIn).find(Boolean);
    throw subject ? unsupported(`The file holds ${subject}.`) : noAges();
  }

  age(): Age {
    const age = ageNamed(this.setting("AGE") ?? "");
    if (age) return settledAmong([], age);
    throw noAges();
  }

  sex(): Sex {
    const { options, defaults, sheetName, fileName, captions, notes } = this.source;
    const sexOf = (text: string): Sex | undefined => sexNamed(text) ?? sexIn(text);
    const sectioned = captions
      .flatMap(({ start, text, setting }) => (start > 0 && sexOf(setting ?? text)) || [])
      .at(-1);
    const setting = this.setting("SEX") ?? "";
    const keyed = wholeNamed(setting.replace(/ - .*/, "")) === "TOTAL" ? "TOTAL" : sexNamed(setting);
    // A bare "Total" may be of regions, so it counts only where nothing names a sex.
    const isTotal = [sheetName, ...captions.map(({ text }) => text)].some((text) => wholeNamed(text) === "TOTAL");
    const titled = sexOf(sheetName) ?? sexIn(this.title) ?? (isTotal ? "TOTAL" : undefined);
    const stated = sectioned ?? options.sex ?? defaults.sex ?? keyed ?? titled;
    if (stated) return stated;
    const sex = sexIn(fileName) ?? "TOTAL";
    notes.say("SEX_ASSUMED", `The table does not say its sex, and is stored as ${sex}. If that is wrong, set sex.`);
    return sex;
  }

  period(): Period {
    const { options, defaults, sheetName, fileName, captions, notes } = this.source;
    const sectioned = captions
      .filter(({ start }) => start > 0)
      .map(({ text, setting }) => readHeading(setting ?? text))
      .findLast(({ period, rest }) => period && rest === "")?.period;
    if (sectioned) return sectioned;
    const yearsIn = (texts: readonly string[]): Period[] | undefined =>
      texts.map((text) => periodsIn(fold(text)).periods).find((periods) => periods.length > 0);
    const mentioned = yearsIn(this.sections);
    const stated =
      options.year === undefined
        ? (defaults.period ?? periodNamed(this.setting("YEAR") ?? sheetName))
        : singleYear(options.year);
    if (stated && !mentioned) return stated;
    const periods = mentioned ?? yearsIn([this.title, sheetName, fileName]);
    if (periods?.length !== 1)
      throw needs(
        "year",
        "YEAR_NEEDED",
        "The table does not say which year it is of. Set year, or give a column the role YEAR with columns.",
      );
    const [{ year, lastYear }] = periods;
    notes.say(
      "YEAR_ASSUMED",
      `The table has no years, and is taken to be of ${year}${lastYear > year ? `-${lastYear}` : ""}, from its title or name. If that is wrong, set year.`,
    );
    return periods[0];
  }

  private setting(dimension: Dimension): string | undefined {
    return this.source.captions.findLast(({ kind, setting }) => kind === dimension && setting)?.setting;
  }
}

function noAges(): Problem {
  return unsupported(
    "The table has no ages; if one of its columns holds them, give that the role AGE with columns.",
  ).under("columns");
}
