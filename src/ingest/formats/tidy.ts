import { normaliseCause } from "../../demography/causes/codes.js";
import { checkName } from "../../demography/names.js";
import { Problem } from "../../demography/problem.js";
import { type Measure, seriesKey } from "../../demography/series.js";
import { type Cell, countDateOf, type Format, type PopulationLabel, type RowReader, settleMeasure } from "../format.js";
import { readAge, readNumber, readSex, readYear } from "../labels.js";
import type { SourceFile } from "../source.js";
import type { Table } from "../table.js";

const MEASURE_COLUMNS: Readonly<Record<string, Measure | null>> = {
  deaths: "DEATHS",
  exposure: "EXPOSURE",
  mx: "RATE",
  births: "BIRTHS",
  value: null,
};

const NEWBORN = { from: 0, end: 1 };

/** A row for each population, sex, year and age, with a column for each measure. */
export const tidy: Format = {
  name: "Tidy CSV",
  readerFor({ header }: Table, file: SourceFile): RowReader {
    const names = header.cells;
    const [population, name, parent, sex, year, age, width] = [
      "population",
      "name",
      "parent",
      "sex",
      "year",
      "age",
      "width",
    ].map((column) => names.indexOf(column));
    const measures = Object.entries(MEASURE_COLUMNS)
      .filter(([column]) => names.includes(column))
      .map(([column, stated]) => {
        const measure = stated ?? settleMeasure(null, file);
        return {
          column,
          index: names.indexOf(column),
          measure,
          countDate: countDateOf(measure, file.censusDate ? "CENSUS" : file.countDate),
        };
      });
    checkHeader(names, sex >= 0, measures.length > 0);

    const labels = new Map<string | undefined, PopulationLabel>([[undefined, { code: null }]]);
    const shared = new Map<string, number>();
    return (cells) => {
      const label = labels.get(cells[population]) ?? readLabel(cells[population], cells[name], cells[parent]);
      labels.set(cells[population], label);
      const group = age < 0 ? NEWBORN : readAge(cells[age], cells[width]);
      const row = { population: label, sex: readSex(cells[sex]), year: readYear(cells[year]), age: group };
      const text = cells[names.indexOf("cause")] ?? "";
      const cause = /^(|all|total|aaa)$/i.test(text) ? null : normaliseCause(text);
      return measures.flatMap(({ column, index, measure, countDate }): Cell[] => {
        const cell = { ...row, measure, countDate, value: readNumber(cells[index], column) };
        if (measure === "DEATHS" || measure === "RATE") return [{ ...cell, cause }];
        if (measure === "BIRTHS") return group?.from === 0 ? [{ ...cell, age: NEWBORN }] : [];
        if (!names.includes("cause")) return [cell];
        const key = `${label.code} ${seriesKey(cell)} ${group?.from}`;
        const earlier = shared.get(key);
        shared.set(key, cell.value);
        if (earlier === undefined) return [cell];
        if (Object.is(earlier, cell.value)) return [];
        throw new Problem("CONFLICTING_ROWS", `The ${column} is ${cell.value} here, and ${earlier} for another cause.`);
      });
    };
  },
};

function checkHeader(names: readonly string[], hasSex: boolean, hasMeasure: boolean): void {
  const found = `The columns are: ${names.join(", ")}.`;
  if (!hasSex) throw new Problem("MISSING_COLUMN", `There is no sex column. ${found}`);
  if (!hasMeasure) throw new Problem("MISSING_COLUMN", `There is no column deaths, exposure, mx or value. ${found}`);
  const twice = names.find((name, i) => name !== "" && names.indexOf(name) < i);
  if (twice) throw new Problem("DUPLICATE_COLUMN", `Two columns are named ${twice}.`);
}

function readLabel(code: string, name?: string, parentCode?: string): PopulationLabel {
  checkName(code, "The population");
  if (name) checkName(name, "The population's name");
  if (parentCode) checkName(parentCode, "The parent");
  return { code, name: name || undefined, parentCode: parentCode || undefined };
}
