import { type LawFit, type LawSpec, rankLaws } from "../../demography/laws/fit.js";
import type { Law } from "../../demography/laws/laws.js";
import { type Cohort, cohortLifeTable } from "../../demography/life-table/cohort.js";
import type { Conventions } from "../../demography/life-table/conventions.js";
import type { LifeTable } from "../../demography/life-table/table.js";
import { Observed } from "../../demography/observed/observed.js";
import { attempt, Problem } from "../../demography/problem.js";
import type { Range } from "../../demography/range.js";
import { type RateSurface, rateSurface } from "../../demography/rate-surface.js";
import { mortalityFrom, observedFrom, type Recipe } from "../recipe.js";

interface Query {
  readonly recipe: Recipe;
  readonly conventions: Conventions;
}

export function cohortTable({ recipe, conventions, cohort }: Query & { cohort: Cohort }): LifeTable {
  return cohortLifeTable(mortalityFrom(recipe), cohort, conventions);
}

/** The data's own rates for observed mortality, and the life tables' for any other. */
export function deathRateSurface(query: Query & { years: readonly number[]; ages?: Range }): RateSurface {
  const { recipe, conventions, years, ages } = query;
  const mortality = mortalityFrom(recipe);
  const byYear = years.map((year) => {
    const rates = attempt(() =>
      mortality instanceof Observed ? mortality.period(year).schedule : mortality.lifeTable(year, conventions),
    );
    return rates instanceof Problem ? null : rates;
  });
  return rateSurface(years, byYear, ages);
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
