import { invalid, Problem, type Warning } from "../../common/problem.js";
import { last, sequence } from "../../numerics/arrays.js";
import type { Conventions } from "./conventions.js";
import { checkReaches } from "./possible.js";
import { rateAtAge } from "./single-ages.js";
import { LAST_SINGLE_AGE } from "./standard-curve.js";
import { type LifeTable, tabulate } from "./table.js";

/** A period life table for each of some years. */
export interface PeriodTables {
  /** Every year that it answers for, ascending. A forecast includes the observed years up to its origin. */
  readonly allYears: readonly number[];
  lifeTable(year: number, conventions: Conventions): LifeTable;
}

export interface Cohort {
  readonly birthYear: number;
  /** The age from which it is followed. */
  readonly fromAge: number;
}

/** The cells that a cohort passes through: single ages up to an open one, each with the year that gives its rate. */
export interface Diagonal extends Cohort {
  readonly ages: readonly number[];
  readonly years: readonly number[];
  readonly warnings: readonly Warning[];
}

/** So few outlive this age that the last known year may stand in for later ones. */
const AGE_TO_REACH = 95;
/** A warning that is true of one year's table only would mislead beside a whole cohort. */
const WARNINGS_OF_ONE_YEAR = new Set(["AGES_MISSING", "FEW_DEATHS"]);

/** Age x takes its rate from the period table of year `birthYear + x`. */
export function cohortLifeTable(source: PeriodTables, cohort: Cohort, conventions: Conventions): LifeTable {
  const diagonal = diagonalOf(cohort, source.allYears);
  const tables = diagonal.years.map((year) => source.lifeTable(year, conventions));
  tables.forEach((table, i) => {
    checkReaches(table, diagonal.ages[i] + 1);
  });
  const mx = tables.map((table, i) => rateAtAge(table, diagonal.ages[i]));
  const inherited = new Map(tables.flatMap((table) => table.warnings).map((warning) => [warning.code, warning]));
  const warnings = [...inherited.values()].filter(({ code }) => !WARNINGS_OF_ONE_YEAR.has(code));
  const table = tableAlong(diagonal, mx, tables[0].sex, conventions);
  return { ...table, warnings: [...table.warnings, ...warnings] };
}

export function diagonalOf({ birthYear, fromAge }: Cohort, knownYears: readonly number[]): Diagonal {
  if (fromAge < 0 || fromAge > LAST_SINGLE_AGE) {
    throw invalid(`fromAge is ${fromAge}; a cohort is followed from an age of 0 to ${LAST_SINGLE_AGE}.`, "fromAge");
  }
  if (knownYears.length === 0) throw new Problem("NO_DATA", "There are no death rates for any year.");
  const [firstYear, lastYear] = [knownYears[0], last(knownYears)];
  const born = `Those born in ${birthYear}`;
  if (birthYear + fromAge < firstYear) {
    const hint = firstYear - birthYear <= LAST_SINGLE_AGE ? ` Follow them from age ${firstYear - birthYear}.` : "";
    throw new Problem("NO_DATA", `${born} were ${fromAge} before the rates begin, in ${firstYear}.${hint}`);
  }
  const needed = Math.max(AGE_TO_REACH, fromAge);
  if (birthYear + needed > lastYear) {
    throw new Problem(
      "NO_DATA",
      `${born} reach ${needed} in ${birthYear + needed}, but the rates end in ${lastYear}. Use a forecast to ${birthYear + LAST_SINGLE_AGE}.`,
    );
  }
  const ages = sequence(fromAge, LAST_SINGLE_AGE);
  const message = `The rates end in ${lastYear}, when the cohort is ${lastYear - birthYear}; older ages take that year's rates.`;
  const warnings: Warning[] = birthYear + LAST_SINGLE_AGE > lastYear ? [{ code: "COHORT_COMPLETED", message }] : [];
  return { birthYear, fromAge, ages, years: ages.map((age) => Math.min(birthYear + age, lastYear)), warnings };
}

/** The cohort's table from one rate for each of the diagonal's ages, as `rateAtAge` gives them. */
export function tableAlong(
  { ages, birthYear, warnings }: Diagonal,
  mx: readonly number[],
  sex: LifeTable["sex"],
  { radix, a0, ax, editions }: Conventions,
): LifeTable {
  const description = `The rate at ${LAST_SINGLE_AGE}+ is taken as constant.`;
  const closure = { method: "CONSTANT_RATE", fromAge: LAST_SINGLE_AGE, description } as const;
  const source = `Rates met by those born in ${birthYear}`;
  return tabulate(
    { ages, mx, deaths: null, closure, warnings },
    { sex, source, radix, a0, ax, edition: editions.ageGroups },
  );
}
