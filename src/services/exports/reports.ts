import { checkLevel } from "../../common/limits.js";
import { attempt, invalid, Problem } from "../../common/problem.js";
import type { Range } from "../../common/range.js";
import { type Sex, widthAt } from "../../demography/core/index.js";
import { checkEveryAge, type LifeTable } from "../../demography/life-table/index.js";
import { pooledYears } from "../../demography/observed/index.js";
import { withStandards } from "../areas/smoothing.js";
import type { Scope } from "../context/scope.js";
import { importsBehindRates } from "../imports/credit.js";
import { quantityOverYears } from "../mortality/quantities.js";
import type { MortalitySource, TableOptions } from "../mortality/source.js";
import type { YearValue } from "../mortality/year-values.js";
import { compareLifeExpectancy, getComparison } from "../scenarios/compare.js";
import type { ScenarioKey } from "../scenarios/read.js";
import { type Cell, cellsOf, type Note, type Report, sexNote, sourceNotes, warningNotes } from "./report.js";
import { getSubject, type SubjectRequest, scenarioSubject } from "./subject.js";

interface SeriesRequest extends Range {
  readonly age: number;
  readonly level: number;
}

const TABLE_COLUMNS = ["mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex"] as const;

export async function lifeTableReport(
  scope: Scope,
  request: SubjectRequest & { year: number; options?: TableOptions },
): Promise<Report> {
  const { sex, year } = request;
  const { name, source, notes } = await getSubject(scope, request);
  const options = await withStandards(scope, source, request.options, [year]);
  const table = source.lifeTable(year, options);
  const refusal = attempt(() => checkEveryAge(table));
  const refusals = refusal instanceof Problem ? [refusal] : [];
  const cellAt = (column: (typeof TABLE_COLUMNS)[number], i: number): Cell =>
    refusals.length > 0 && (column === "Tx" || column === "ex") ? null : table[column][i];
  return {
    title: `life table ${name} ${sex} ${year}`,
    notes: distinct([
      ["Figures", `Period life table of ${year}`],
      sexNote(sex),
      ...notes,
      ...(await creditNotes(scope, source, pooledYears(year, source.conventions(options)))),
      ["Rates", table.method.source],
      ...methodNotes(table),
      ...refusals.map(({ message }): Note => ["Warning", `Tx and ex are left empty. ${message}`]),
    ]),
    columns: ["age", "width", ...TABLE_COLUMNS],
    rows: table.ages.map((age, i) => [age, widthAt(table, i), ...TABLE_COLUMNS.map((column) => cellAt(column, i))]),
  };
}

/** Life expectancy with its interval, and the death rates with a column for each age, in a row for each year. */
export async function forecastReport(
  scope: Scope,
  request: SubjectRequest & SeriesRequest & { options?: TableOptions },
): Promise<Report> {
  const { sex, age, level, from, to, options } = request;
  checkLevel(level);
  const { name, source, notes } = await getSubject(scope, request);
  if (!source.layers.forecast) {
    throw invalid('Give a scenario that has a forecast, or a population and forecast={"to":2050}.', "forecast");
  }
  const series = await quantityOverYears(
    scope,
    source,
    { kind: "LIFE_EXPECTANCY", age, basis: "PERIOD" },
    { years: { from, to }, options },
  );
  const tables = await scope.budget.mapInTurns(series, ({ year }) => attempt(() => source.lifeTable(year, options)));
  const lastTable = lastTableOf(source, series, options);
  const ages = lastTable?.ages ?? [];
  const rows = series.map(async (point, t) => [
    point.year,
    ...(await cellsOf(point, level)),
    ...ratesOn(ages, tables[t]),
  ]);
  const years = series.flatMap(({ year }) => pooledYears(year, source.conventions(options)));
  const credits = await creditNotes(scope, source, years);
  return {
    title: `forecast ${name} ${sex}`,
    notes: distinct([...seriesNotes(request), ...notes, ...credits, ...methodNotes(lastTable)]),
    columns: ["year", "ex", "ex_lower", "ex_upper", ...ages.map((each) => `mx_${each}`)],
    rows: await Promise.all(rows),
  };
}

export async function comparisonReport(
  scope: Scope,
  request: SeriesRequest & { keys: readonly ScenarioKey[]; sex: Sex },
): Promise<Report> {
  const { keys, sex, age, level, from, to } = request;
  checkLevel(level);
  const compared = await compareLifeExpectancy(scope, await getComparison(scope, keys), {
    sex,
    age,
    years: { from, to },
  });
  const notes = compared.map(async ({ scenario, values }) => {
    const { source, notes: own } = await scenarioSubject(scope, scenario, sex);
    const years = values.flatMap(({ year }) => pooledYears(year, source.conventions()));
    return distinct([
      ...own,
      ...(await creditNotes(scope, source, years)),
      ...methodNotes(lastTableOf(source, values)),
    ]);
  });
  const rows = compared.flatMap(({ scenario, values, differences }) =>
    values.map(async (point, t) => {
      const figures = await Promise.all([cellsOf(point, level), cellsOf(differences[t], level)]);
      return [point.year, scenario.name, scenario.version, ...figures.flat()];
    }),
  );
  const [allNotes, allRows] = await Promise.all([Promise.all(notes), Promise.all(rows)]);
  return {
    title: `comparison ${keys[0].name} ${sex}`,
    notes: [...seriesNotes(request), ["Baseline", keys[0].name], ...allNotes.flat()],
    columns: [
      "year",
      "scenario",
      "version",
      "ex",
      "ex_lower",
      "ex_upper",
      "difference",
      "difference_lower",
      "difference_upper",
    ],
    rows: allRows,
  };
}

async function creditNotes(scope: Scope, source: MortalitySource, years: readonly number[]): Promise<Note[]> {
  return sourceNotes(await importsBehindRates(scope, source, years));
}

/** Empty where the year's table has other intervals. */
function ratesOn(ages: readonly number[], table: LifeTable | Problem): Cell[] {
  return ages.map((age, x) => {
    if (table instanceof Problem) return null;
    const i = table.ages.indexOf(age);
    return i >= 0 && table.ages[i + 1] === ages[x + 1] ? table.mx[i] : null;
  });
}

function lastTableOf(
  source: MortalitySource,
  series: readonly YearValue[],
  options?: TableOptions,
): LifeTable | undefined {
  const point = series.findLast(({ value }) => value !== null);
  return point && source.lifeTable(point.year, options);
}

function seriesNotes({ age, level, sex }: SeriesRequest & { sex: Sex }): Note[] {
  return [["Figures", `Period life expectancy at age ${age}, in years`], sexNote(sex), ["Level of intervals", level]];
}

function methodNotes(table?: LifeTable): Note[] {
  if (!table) return [];
  const { a0, ax, closure } = table.method;
  return [
    ["Rule for a0", a0],
    ["Rule for ax", ax],
    ["Oldest ages", closure.description],
    ...warningNotes(table.warnings),
  ];
}

/** A forecast's tables repeat its warnings. */
function distinct(notes: readonly Note[]): Note[] {
  return notes.filter(
    ([label, value], i) => label !== "Warning" || notes.findIndex((other) => other[1] === value) === i,
  );
}
