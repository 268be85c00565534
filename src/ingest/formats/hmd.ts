import { Problem } from "../../demography/problem.js";
import type { Measure, SeriesIdentity } from "../../demography/series.js";
import { SEXES, type Sex } from "../../demography/sex.js";
import { countDateOf, type Format, type RowReader, settleMeasure } from "../format.js";
import { readAge, readNumber, readYear } from "../labels.js";
import type { SourceFile } from "../source.js";
import type { Table } from "../table.js";

type Clues<Meaning> = readonly (readonly [RegExp, Meaning])[];

/** "France, Total Population, Deaths" is of deaths, so the population comes last. */
const MEASURE_CLUES: Clues<Measure> = [
  [/death rates|(?<![a-z])mx(?![a-z])/i, "RATE"],
  [/exposure/i, "EXPOSURE"],
  [/deaths/i, "DEATHS"],
  [/population/i, "POPULATION"],
];
const SEX_CLUES: Clues<Sex> = [
  [/\), *females|fltper/i, "FEMALE"],
  [/\), *males|mltper/i, "MALE"],
  [/\), *total|bltper/i, "TOTAL"],
];

/** The Human Mortality Database's period files: a column for each sex, or one sex's life tables. */
export const hmd: Format = {
  name: "Human Mortality Database",
  readerFor(table: Table, file: SourceFile): RowReader | null {
    const names = table.header.cells;
    const isLifeTable = ["mx", "qx", "lx", "ex"].every((name) => names.includes(name)) && !names.includes("sex");
    const sexes = SEXES.filter((sex) => names.includes(sex.toLowerCase()));
    if (names[0] !== "year" || names[1] !== "age" || (!isLifeTable && sexes.length === 0)) return null;
    if (/\(cohort/i.test(table.title)) {
      throw new Problem("UNSUPPORTED_DATA", "These figures are by year of birth. Import the period file instead.");
    }

    const [place, ...subject] = table.title.split(",");
    const population = { code: subject.length > 0 ? place.replaceAll('"', "").trim() : null };
    const stated = isLifeTable ? "RATE" : match(MEASURE_CLUES, subject.join(","));
    const measure = settleMeasure(stated, file, match(MEASURE_CLUES, file.name.replace(/.*[\\/]/, "")));
    const countDate = countDateOf(measure, file.countDate ?? "YEAR_START");
    const columns = isLifeTable
      ? [{ sex: sexOfLifeTable(table, file), index: names.indexOf("mx") }]
      : sexes.map((sex) => ({ sex, index: names.indexOf(sex.toLowerCase()) }));

    return (cells) => {
      const when = readDate(cells[0], countDate);
      const age = readAge(cells[1]);
      return columns.map(({ sex, index }) => {
        const value = readNumber(cells[index], names[index]);
        return { population, sex, measure, year: when.year, countDate: when.countDate, age, value };
      });
    };
  },
};

/** Where the territory changed at new year, "1959-" closes 1958 and "1959+" opens 1959. */
function readDate(label: string, countDate: SeriesIdentity["countDate"]): Pick<SeriesIdentity, "year" | "countDate"> {
  if (countDate !== "YEAR_START") return { year: readYear(label), countDate };
  const year = readYear(label.replace(/[-+]$/, ""));
  return label.endsWith("-") ? { year: year - 1, countDate: "YEAR_END" } : { year, countDate };
}

function sexOfLifeTable(table: Table, file: SourceFile): Sex {
  const sex = match(SEX_CLUES, table.title) ?? match(SEX_CLUES, file.name);
  if (sex) return sex;
  throw new Problem("MISSING_COLUMN", "The life table does not say its sex. Name the file fltper, mltper or bltper.");
}

function match<Meaning>(clues: Clues<Meaning>, text: string): Meaning | null {
  return clues.find(([pattern]) => pattern.test(text))?.[1] ?? null;
}
