import { type LawFit, type LawSpec, rankLaws } from "../../demography/laws/fit.js";
import type { Law } from "../../demography/laws/laws.js";
import { type Cohort, cohortLifeTable } from "../../demography/life-table/cohort.js";
import type { Conventions } from "../../demography/life-table/conventions.js";
import type { LifeTable } from "../../demography/life-table/table.js";
import { mortalityFrom, observedFrom, type Recipe } from "../recipe.js";

interface Query {
  readonly recipe: Recipe;
  readonly conventions: Conventions;
}

export function cohortTable({ recipe, conventions, cohort }: Query & { cohort: Cohort }): LifeTable {
  return cohortLifeTable(mortalityFrom(recipe), cohort, conventions);
}

export function lawRanking(
  query: Query & { year: number; laws: readonly Law[]; spec: Omit<LawSpec, "law"> },
): LawFit[] {
  const { schedule, warnings } = observedFrom(query.recipe).period(query.year, query.conventions);
  return rankLaws(schedule, query.laws, query.spec).map((fit) => ({
    ...fit,
    warnings: [...warnings, ...fit.warnings],
  }));
}
