import { checkLevel } from "../../common/limits.js";
import { distinctWarnings } from "../../common/problem.js";
import type { Range } from "../../common/range.js";
import type { Sex } from "../../demography/core/index.js";
import type { Pension, ProjectionSpec } from "../../demography/people/index.js";
import { last } from "../../numerics/arrays.js";
import { under } from "../context/outcome.js";
import { Scope } from "../context/scope.js";
import { importsBehindRates } from "../imports/credit.js";
import { pathYearValues } from "../mortality/year-values.js";
import { excessDeaths } from "../people/excess.js";
import { PopulationProjection } from "../people/projection.js";
import { cellsOf, type Report, sexNote, sourceNotes, warningNotes } from "./report.js";
import { getSubject, type SubjectRequest } from "./subject.js";

/** A row for each year: people and deaths, and with a pension its outlay, each with its interval. */
export async function projectionReport(
  scope: Scope,
  request: SubjectRequest & { spec?: ProjectionSpec; pension?: Pension; level: number },
): Promise<Report> {
  const { sex, spec, pension, level } = request;
  checkLevel(level);
  const { name, source, notes } = await getSubject(scope, request);
  const projection = await PopulationProjection.of(scope, source, spec).catch(under("spec"));
  const figures = {
    people: await projection.figure("PEOPLE", {}),
    deaths: await projection.figure("DEATHS", {}),
    ...(pension && { outlay: projection.pension(pension, false), present_value: projection.pension(pension, true) }),
  };
  const { years, completeFromAge, byAge } = projection;
  const series = await Promise.all(Object.values(figures).map((each) => pathYearValues(years, each)));
  const rows = years.map(async (year, t) => [
    year,
    completeFromAge[t],
    ...(await Promise.all(series.map((own) => cellsOf(own[t], level)))).flat(),
  ]);
  return {
    title: `projection ${name} ${sex}`,
    notes: [
      ["Figures", `People at each year's end, and its deaths, from ${byAge.description}`],
      sexNote(sex),
      ["Level of intervals", level],
      ...(spec ? [["Births and migration", JSON.stringify(spec)] as const] : []),
      ...(pension ? [["Pension", JSON.stringify(pension)] as const] : []),
      ...notes,
      ...sourceNotes(await importsBehindRates(scope, source, years)),
      ...warningNotes(projection.warnings),
    ],
    columns: [
      "year",
      "complete_from_age",
      ...Object.keys(figures).flatMap((each) => [each, `${each}_lower`, `${each}_upper`]),
    ],
    rows: await Promise.all(rows),
  };
}

export async function excessReport(
  scope: Scope,
  request: Range & { population: string; revision?: number; sex: Sex; level: number },
): Promise<Report> {
  const { sex, from, to, level } = request;
  const { name, source, notes } = await getSubject(scope, request);
  const years = await excessDeaths(scope, source, { years: { from, to } });
  const rows = years.map(async (own) => {
    const { year, observed, expected, lifeExpectancyLost } = own;
    const { lower, upper } = await own.interval(level);
    return [year, observed, expected, observed - expected, lower, upper, observed / expected - 1, lifeExpectancyLost];
  });
  return {
    title: `excess deaths ${name} ${sex}`,
    notes: [
      ["Figures", "Deaths beyond those expected"],
      sexNote(sex),
      ["Level of intervals", level],
      ...notes,
      ["Baseline", years[0].description],
      ...sourceNotes(
        await importsBehindRates(
          scope,
          source,
          source.observed.years.filter((year) => year <= last(years).year),
        ),
      ),
      ...warningNotes(distinctWarnings(years.flatMap(({ warnings }) => warnings))),
    ],
    columns: [
      "year",
      "observed",
      "expected",
      "excess",
      "excess_lower",
      "excess_upper",
      "p_score",
      "life_expectancy_lost",
    ],
    rows: await Promise.all(rows),
  };
}
