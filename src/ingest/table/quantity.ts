// What a column's figures count, in what unit, and on which day.

import { quote } from "../../common/names.js";
import { Problem } from "../../common/problem.js";
import type { CountDate, Measure } from "../../demography/core/index.js";
import type { Assumption } from "../guesses.js";
import {
  countDateIn,
  isByYearOfBirth,
  LIFE_EXPECTANCIES,
  measureIn,
  measuresIn,
  otherSubjectIn,
} from "../labels/clues.js";
import { givesRates, type TableFunction, tableFunctionIn } from "../labels/life-table.js";
import { dayNamed, type Period } from "../labels/periods.js";
import { countUnitIn, countUnitInTitle, ratePerIn, unitNamed } from "../labels/units.js";
import type { Subject } from "../series/cell-buffer.js";
import { areFractions } from "../shape.js";
import { needs, unsupported } from "../source.js";
import type { Context } from "./context.js";

export interface Quantity {
  readonly measure: Measure;
  /** What a figure of 1 is worth. */
  readonly scale: number;
  /** What the headings or captions say of the day of a count. */
  readonly countDate?: CountDate;
  /** Where the figures are a life table's, from which rates are worked out. */
  readonly tableFunction?: TableFunction;
  /** Where the measure is a guess. */
  readonly assumption?: Assumption;
}

/** What the table itself says of some figures. */
export interface Description {
  readonly heading: string;
  readonly measure?: Measure;
  readonly tableFunction?: TableFunction;
  /** Some of the figures. */
  readonly sample?: readonly number[];
  /** The table holds no other measure. */
  readonly isAlone: boolean;
  /** The labels in their row's columns of units. */
  readonly units: readonly string[];
}

/** Fewer figures than this show nothing of their kind. */
const LEAST_SAMPLE = 3;
const LONGEST_LIFE_EXPECTANCY = 100;

/** Null, with a warning, for figures that are not stored. */
export function quantityOf(context: Context, description: Description): Quantity | null {
  const { options, defaults, constants, captions, sheetName, unit, notes } = context.source;
  const { heading, isAlone, units } = description;
  const skip = (label: string, remedy = ""): null => {
    notes.count("ROWS_SKIPPED", () => `The figures under ${quote(label)} are not stored.${remedy}`);
    return null;
  };
  const tableFunction = description.tableFunction ?? captionedFunction(context, description);
  if (tableFunction) return { measure: "RATE", tableFunction, scale: scaleOf(tableFunction, context, description) };
  const subject = captions.findLast(({ kind }) => kind === "MEASURE");
  if (subject && subject.start > 0 && otherSubjectIn(subject.text)) return skip(subject.text);

  const { measure: named, assumption } = measureOf(context, description);
  const shared = isAlone ? [captions.findLast(({ kind }) => kind === "UNIT")?.text ?? "", sheetName] : [];
  const label = [...units, ...shared, description.measure ? "" : heading].find(unitNamed) ?? "";
  const kind = unitNamed(label);
  if (kind === "PERCENT" || (kind === "RATE" && named !== "DEATHS" && named !== "RATE")) return skip(label);

  // A title may be of the table above, or of another measure in this one.
  const isOwn = (text: string): boolean =>
    context.sections.length === 0 || kind === "RATE" || isOf(named, measuresIn(text));
  const titles = [...context.sections, context.title].filter(isOwn);
  const own = [heading, ...units.map((each) => `(${each})`)];
  const texts = [...own, ...constants, ...titles, `(${unit})`];
  const clauses = texts.slice(own.length).flatMap(clausesOf);
  if (named === "RATE" || kind === "RATE") {
    const ofRates = [...own, ...clauses.filter((clause) => !givesRadix(clause))];
    const per = options.ratePer ?? defaults.ratePer ?? ofRates.map(ratePerIn).find(Boolean);
    if (!per && named !== "RATE" && units.includes(label)) return skip(label, " If they are death rates, set ratePer.");
    if (per && per !== 1) notes.say("RATES_RESCALED", `The rates are per ${per}, and are stored per person-year.`);
    return { measure: "RATE", scale: 1 / (per ?? 1), assumption: assumption && { ...assumption, measure: "RATE" } };
  }
  const ofUnit = clauses.filter((clause) => givesUnitOf(named, measuresIn(clause), isAlone));
  const written = [...own.map(countUnitIn), ...ofUnit.map(countUnitInTitle)].find(Boolean);
  const scale = options.countUnit ?? defaults.countUnit ?? written ?? 1;
  if (assumption && scale === 1) refuseFractions(assumption, description);
  if (scale !== 1)
    notes.say(
      "COUNTS_RESCALED",
      `Counts of ${named.toLowerCase()} are in units of ${scale}, and are multiplied out. If they are not, set countUnit.`,
    );
  const countDate = [...texts, ...context.source.labelHeadings].map(countDateIn).find(Boolean);
  refuseCohorts(context, named, options.countDate ?? countDate, [heading, ...constants]);
  return { measure: named, scale, countDate, assumption };
}

/** The function of a life table that all a table's figures are of, as in a matrix of qx by age and year. */
function captionedFunction({ source, sections, title }: Context, description: Description): TableFunction | undefined {
  const { options, defaults, constants, sheetName, fileName } = source;
  const said = description.measure ?? options.measure ?? defaults.measure ?? "RATE";
  if (said !== "RATE") return undefined;
  if (options.probabilities !== undefined) return options.probabilities ? "qx" : undefined;
  if (description.measure ?? defaults.measure) return undefined;
  const texts = [description.heading, ...constants, ...sections, sheetName, title, fileName];
  const text = texts.find((each) => tableFunctionIn(each) ?? measureIn(each)) ?? "";
  const [name, measures] = [tableFunctionIn(text), measuresIn(text)];
  // "Death probabilities" names no deaths, and "deaths of cancer survivors" no life table.
  const isAlone = measures.every((measure) => name === "qx" && measure === "DEATHS");
  return givesRates(name) && isAlone ? name : undefined;
}

function scaleOf(name: TableFunction, { source, sections, title }: Context, description: Description): number {
  if (name !== "qx" && name !== "px") return 1;
  const own = [description.heading, ...description.units];
  const texts = description.tableFunction ? own : [...own, ...source.constants, ...sections, title];
  const isPercent = own.some((text) => /%|per ?cent/i.test(text));
  return 1 / (source.options.ratePer ?? texts.map(ratePerIn).find(Boolean) ?? (isPercent ? 100 : 1));
}

/** Tested at once, so that nobody is asked on which day some probabilities were counted. */
function refuseFractions({ measure }: Assumption, { sample = [] }: Description): void {
  if (sample.length < LEAST_SAMPLE || !areFractions(sample)) return;
  const message = `The figures are all fractions of 1, so they are not the ${measure?.toLowerCase()} that the title or name suggests. If they are probabilities of dying (qx), set probabilities; if they are death rates (mx), set measure to RATE.`;
  throw needs("measure", "MEASURE_NEEDED", message);
}

/** A birth cohort's age is a completed one only at the turn of the year. */
function refuseCohorts(
  { source, sections, title }: Context,
  measure: Measure,
  countDate: CountDate | undefined,
  own: readonly string[],
): void {
  const { labelHeadings, hasCohorts } = source;
  if (measure === "BIRTHS" || hasCohorts || ![...own, ...labelHeadings, ...sections, title].some(isByYearOfBirth))
    return;
  if (measure === "POPULATION" && countDate !== "MID_YEAR") return;
  throw new Problem(
    "UNSUPPORTED_DATA",
    "The figures are by year of birth, or by the age reached at the end of the year, so age 0 is half a cohort and the others are half a year out. Import deaths by age at the last birthday, and the population of 1 January or 31 December.",
  );
}

/** The day of a population count: as its own label dates it, else as the admin says, else as the file does. */
export function dayOf({ source }: Context, period: Period, quantity: Quantity): Subject["day"] {
  const { options, defaults, notes } = source;
  if (period.countDate) return { countDate: period.countDate, countedOn: period.countedOn };
  if (options.censusDate !== undefined || options.countDate === "CENSUS") return census(period, options.censusDate);
  const stated = quantity.countDate ?? defaults.countDate;
  // Months and quarters date their counts themselves.
  const countDate = options.countDate ?? stated ?? (period.part && "MID_YEAR");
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

/** Where deaths and population share a title, its thousands are those of the population. */
function isOf(measure: Measure, mentioned: readonly Measure[]): boolean {
  if (measure === "DEATHS" && mentioned.includes("POPULATION")) return false;
  return mentioned.length === 0 || mentioned.includes(measure) || measure === "RATE";
}

/** A text's lines, and apart from them any brackets that name a measure of their own. */
function clausesOf(text: string): string[] {
  const asides = (text.match(/\([^()]*\)/g) ?? []).filter((aside) => measuresIn(aside).length > 0);
  return [...asides, ...asides.reduce((rest, aside) => rest.replace(aside, " "), text).split("\n")];
}

/** A unit is that of the measure named with it. Where that leaves a choice, it is the population's. */
function givesUnitOf(measure: Measure, mentioned: readonly Measure[], isAlone: boolean): boolean {
  const isOfLiving = (each: Measure): boolean => each === "POPULATION" || each === "EXPOSURE";
  if (isOfLiving(measure)) return mentioned.length === 0 || mentioned.some(isOfLiving);
  if (mentioned.length === 0) return isAlone;
  return mentioned.includes(measure) && (isAlone || !mentioned.some(isOfLiving));
}

/** A life table's "per 100,000" is of its survivors, unless it is said of the rates. */
function givesRadix(clause: string): boolean {
  return /life.?table|surviv|\bborn\b|radix/i.test(clause) && !measuresIn(clause).includes("RATE");
}

function census({ year }: Period, censusDate = ""): Subject["day"] {
  if (/^\d{4}-\d\d-\d\d$/.test(censusDate) && dayNamed(censusDate)?.year === year)
    return { countDate: "CENSUS", countedOn: censusDate };
  const message = `The count of ${year} needs its day in that year, as ${year}-10-22, and censusDate is ${quote(censusDate)}. For several censuses, add a column "date".`;
  throw needs("censusDate", "COUNT_DATE_NEEDED", message);
}

function measureOf({ source, title }: Context, description: Description): Pick<Quantity, "measure" | "assumption"> {
  const { options, defaults, constants, sheetName, fileName, captions, notes } = source;
  const subjects = captions.filter(({ kind, start }) => kind === "MEASURE" && start > 0);
  const sectioned = measureIn(
    subjects
      .filter(({ start }) => start === subjects.at(-1)?.start)
      .map(({ text }) => text)
      .join("\n"),
  );
  const stated = description.measure ?? sectioned ?? defaults.measure;
  // Offices call the mean population, which is exposure, "population".
  if (stated === "POPULATION" && (options.measure ?? defaults.measure) === "EXPOSURE") return { measure: "EXPOSURE" };
  if (stated && description.isAlone && options.measure && options.measure !== stated && !sheetName && !sectioned) {
    const message = `The file says that it holds ${stated}, but measure is ${options.measure}.`;
    throw needs("measure", "CONFLICTING_OPTION", message);
  }
  const texts = [description.heading, ...constants, sheetName, title, fileName];
  const telling = texts.find((text) => otherSubjectIn(text) ?? measureIn(text)) ?? "";
  // Where the figures agree with such a title, no option can make them anything else.
  const { sample = [] } = description;
  const couldBeYears =
    sample.some((value) => value > 1 && value % 1 > 0) && sample.every((value) => value < LONGEST_LIFE_EXPECTANCY);
  if (!stated && otherSubjectIn(telling) === LIFE_EXPECTANCIES && couldBeYears && !measureIn(telling))
    throw unsupported(`The file holds ${LIFE_EXPECTANCIES}.`);
  const settled = stated ?? options.measure;
  if (settled) return { measure: settled };

  for (const text of texts) {
    const subject = otherSubjectIn(text);
    if (subject) throw unsupported(`The file holds ${subject}; if it does not, set measure.`);
    const measure = measureIn(text);
    if (measure && text === fileName)
      notes.say(
        "MEASURE_ASSUMED",
        `The figures are taken to be ${measure}, from the file's name. If they are not, set measure.`,
      );
    if (!measure) continue;
    const isPlain = text !== fileName && measuresIn(text).length === 1;
    const clue = text === fileName ? "the file's name" : quote(text.split("\n")[0]);
    return isPlain ? { measure } : guessed(measure, clue);
  }
  if (source.hasCauses && sample.every(Number.isInteger)) {
    notes.say(
      "MEASURE_ASSUMED",
      "The figures are taken to be DEATHS, as they are by cause. If they are not, set measure.",
    );
    return guessed("DEATHS", "their causes");
  }
  throw needs(
    "measure",
    "MEASURE_NEEDED",
    "The file does not say what it counts. Set measure to DEATHS, EXPOSURE, POPULATION, RATE or BIRTHS, or set probabilities if it holds qx.",
  );
}

function guessed(measure: Measure, source: string): Pick<Quantity, "measure" | "assumption"> {
  const remedy = `They were taken for ${measure} from ${source}. Set measure to say what they are.`;
  return { measure, assumption: { about: "MEASURE", measure, remedy } };
}
