import { setImmediate } from "node:timers/promises";
import { quote } from "../../common/names.js";
import { Problem } from "../../common/problem.js";
import { type CountDate, type Series, widthAt } from "../../demography/core/index.js";
import { groupBy } from "../../numerics/arrays.js";
import type { Database } from "../../store/database.js";
import type { PopulationKey } from "../../store/populations.js";
import { readSlots, type SlotHead } from "../../store/slots.js";
import type { Scope } from "../context/scope.js";
import { getPopulation, type Population } from "../data/populations.js";
import { compareSlots, findSlots, type SlotFilter } from "../data/stored-series.js";
import { importsBehind } from "../imports/credit.js";
import { unpack } from "../imports/packing.js";
import { type Cell, type LongReport, populationNotes, sourceNotes } from "./report.js";

const COLUMNS = ["code", "name", "measure", "sex", "period", "cause", "age", "width", "value", "status"];
const DAYS: Readonly<Record<CountDate, string>> = {
  YEAR_START: "01-01",
  MID_YEAR: "07-01",
  YEAR_END: "12-31",
  CENSUS: "06-30",
};
/** A megabyte or two of JSON. */
const CELLS_PER_QUERY = 200_000;
/** Some tens of milliseconds of writing, after which other requests get their turn. */
const ROWS_PER_PART = 5000;

/** The stored figures with a row for each cell, in a layout that an import reads back to the same figures. */
export async function seriesReport(scope: Scope, request: PopulationKey & SlotFilter): Promise<LongReport> {
  const population = await getPopulation(scope, request);
  const heads = await findSlots(scope, population, request);
  if (heads.length === 0)
    throw new Problem("NO_DATA", `${quote(population.code)} has no such figures. Its coverage lists what it has.`);
  return {
    title: `series ${population.code}`,
    notes: [
      ["Figures", "As stored in Graunt"],
      ...populationNotes(population),
      ...sourceNotes(await importsBehind(scope, population, heads)),
    ],
    columns: COLUMNS,
    parts: partsOf(scope.services.database, population, heads),
  };
}

async function* partsOf(
  database: Database,
  population: Population,
  heads: readonly SlotHead[],
): AsyncGenerator<Cell[][]> {
  let rows: Cell[][] = [];
  for (const batch of batchesOf(heads)) {
    for (const slot of (await readSlots(database, population, batch)).sort(compareSlots)) {
      for (const series of unpack(slot).series) {
        if (rows.push(...rowsOf(population, series)) < ROWS_PER_PART) continue;
        yield rows;
        rows = [];
        await setImmediate();
      }
    }
  }
  yield rows;
}

function batchesOf(heads: readonly SlotHead[]): SlotHead[][] {
  let cells = 0;
  return [...groupBy(heads, (head) => Math.floor((cells += head.cells) / CELLS_PER_QUERY)).values()];
}

function rowsOf({ code, name }: Population, series: Series): Cell[][] {
  const { measure, sex, year, countDate, countedOn, cause, ages, values, unknownAge, modelled } = series;
  const period = countDate ? (countedOn ?? `${year}-${DAYS[countDate]}`) : year;
  const ofCause = measure === "DEATHS" || measure === "RATE" ? (cause ?? "all causes") : null;
  const labels = [code, name, measure.toLowerCase(), sex.toLowerCase(), period, ofCause];
  const status = [countDate === "CENSUS" && "census", modelled && "modelled"].filter(Boolean).join(" ") || null;
  const rows = ages.map((age, i) => [
    ...labels,
    age,
    widthAt(series, i),
    Number.isNaN(values[i]) ? null : values[i],
    status,
  ]);
  return unknownAge > 0 ? [...rows, [...labels, "unknown", null, unknownAge, status]] : rows;
}
