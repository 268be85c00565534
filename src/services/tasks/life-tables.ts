import { attempt, Problem } from "../../common/problem.js";
import type { Range } from "../../common/range.js";
import { type Law, type LawFit, type LawSpec, rankLaws } from "../../demography/laws/index.js";
import {
  type Cohort,
  type Conventions,
  cohortLifeTable,
  type LifeTable,
  onDataAges,
} from "../../demography/life-table/index.js";
import { type RateSurface, rateSurface } from "../../demography/mortality/index.js";
import { ObservedMortality } from "../../demography/observed/index.js";
import { mortalityFrom, observedFrom, type Recipe } from "../mortality/recipe.js";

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
      mortality instanceof ObservedMortality
        ? mortality.period(year).schedule
        : onDataAges(mortality.lifeTable(year, conventions)),
    );
    return rates instanceof Problem ? null : rates;
  });
  return rateSurface(years, byYear, ages);
}

export function lawRanking(
  query: Query & { year: number; laws: readonly Law[]; spec: Omit<LawSpec, "law"> },
): LawFit[] {
  const { schedule, warnings } = observedFrom(query.recipe).period(query.year, query.conventions);
  return rankLaws(schedule, query.laws, { ...query.spec, sex: query.recipe.sex }).map((fit) => ({
    ...fit,
    warnings: [...warnings, ...fit.warnings],
  }));
}
