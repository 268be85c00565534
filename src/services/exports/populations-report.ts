import { checkLevel } from "../../common/limits.js";
import { invalid } from "../../common/problem.js";
import type { Sex } from "../../demography/core/index.js";
import { describeIndicator } from "../areas/indicators.js";
import { populationTrends, type TrendsRequest } from "../areas/trends.js";
import type { Scope } from "../context/scope.js";
import type { Population } from "../data/populations.js";
import { importsBehindYears } from "../imports/credit.js";
import { type Cell, cellsOf, type Note, type Report, sourceNotes, warningNotes } from "./report.js";

export interface PopulationsRequest extends Omit<TrendsRequest, "sex"> {
  readonly sexes: readonly Sex[];
  readonly intervalLevel: number;
}

/** A workbook is made in one stretch. */
const MOST_ROWS = 200_000;

/** A tidy table: a row for each population, sex and year that has the figure. */
export async function populationsReport(
  scope: Scope,
  { sexes, intervalLevel, ...request }: PopulationsRequest,
): Promise<Report> {
  checkLevel(intervalLevel);
  const rows: Cell[][] = [];
  const notes: Note[] = [];
  const [populations, years] = [new Map<string, Population>(), new Set<number>()];
  for (const sex of new Set(sexes)) {
    const { series, omitted, warnings } = await populationTrends(scope, { ...request, sex });
    for (const { population, values } of series) {
      const { code, name, parentCode, level, revision } = population;
      for (const point of await scope.budget.inTurn(() => values.filter(({ value }) => value !== null))) {
        rows.push([
          code,
          name,
          parentCode,
          level,
          revision,
          sex.toLowerCase(),
          point.year,
          ...(await cellsOf(point, intervalLevel)),
        ]);
        years.add(point.year);
      }
      populations.set(code, population);
      if (rows.length > MOST_ROWS)
        throw invalid(`That is more than ${MOST_ROWS} rows. Ask for fewer populations or years.`);
    }
    notes.push(
      ...warningNotes(warnings),
      ...omitted.map(({ code, reason }): Note => ["Left out", `${code}, ${sex.toLowerCase()}: ${reason.message}`]),
    );
  }
  const credits = sourceNotes(await importsBehindYears(scope, [...populations.values()], [...years]));
  return {
    title: `populations ${request.parent ?? ""}`.trim(),
    notes: [
      ["Figures", describeIndicator(request.measure)],
      ["Level of intervals", intervalLevel],
      ...credits,
      ...notes,
    ],
    columns: ["population", "name", "parent", "level", "revision", "sex", "year", "value", "lower", "upper"],
    rows,
  };
}
