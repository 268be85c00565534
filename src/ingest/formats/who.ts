import { normaliseCause } from "../../demography/causes/codes.js";
import { sequence } from "../../numerics/arrays.js";
import type { Cell, Format, PopulationLabel } from "../format.js";
import { readNumber, readYear } from "../labels.js";

const AGES = [0, 1, 2, 3, 4, ...sequence(5, 95, 5)];

/** The WHO Mortality Database's deaths and mid-year populations. A blank age is held by the column to its left. */
export const who: Format = {
  name: "WHO Mortality Database",
  readerFor({ header: { cells: names } }) {
    if (!names.includes("frmat")) return null;
    const isDeaths = names.includes("deaths1");
    const first = names.indexOf(isDeaths ? "deaths2" : "pop2");
    const labels = new Map<string, PopulationLabel>();
    return (cells) => {
      const cell = (name: string): string => cells[names.indexOf(name)];
      const columns = AGES.map((from, i) => ({ from, text: cells[first + i] })).filter(({ text }) => text !== "");
      if (columns.length === 0 || cell("sex") === "9" || cell("list") === "101") return [];
      const code = cells.slice(0, 3).filter(Boolean).join("-");
      const population = labels.get(code) ?? { code };
      labels.set(code, population);
      const row = { population, sex: cell("sex") === "1" ? "MALE" : "FEMALE", year: readYear(cell("year")) } as const;
      const identity = isDeaths
        ? ({
            ...row,
            measure: "DEATHS",
            countDate: null,
            cause: cell("cause") === "AAA" ? null : normaliseCause(cell("cause")),
          } as const)
        : ({ ...row, measure: "POPULATION", countDate: "MID_YEAR" } as const);
      const found: Cell[] = columns.map(({ from, text }, i) => ({
        ...identity,
        age: { from, end: columns.at(i + 1)?.from ?? Infinity },
        value: readNumber(text, "age"),
      }));
      found.push({ ...identity, age: null, value: readNumber(cells[first + AGES.length], "unknown age") });
      if (!isDeaths) {
        found.push({
          ...row,
          measure: "BIRTHS",
          countDate: null,
          age: { from: 0, end: 1 },
          value: readNumber(cell("lb"), "Lb"),
        });
      }
      return found;
    };
  },
};
