import type { Range } from "../../common/range.js";
import type { Sex } from "../../demography/core/index.js";
import type { Law, LawFit, LawSpec } from "../../demography/laws/index.js";
import { type Cohort, type LifeTable, onRequestedAges } from "../../demography/life-table/index.js";
import { type RateSurface, selectYears } from "../../demography/mortality/index.js";
import type { Scope } from "../context/scope.js";
import type { MortalitySource, TableOptions } from "./source.js";

export interface LawRequest extends Omit<LawSpec, "law"> {
  readonly year: number;
  readonly laws: readonly Law[];
  readonly options?: TableOptions;
}

export interface FittedLaw extends LawFit {
  readonly sex: Sex;
}

export async function cohortTableOf(
  scope: Scope,
  source: MortalitySource,
  cohort: Cohort,
  options?: TableOptions,
): Promise<LifeTable> {
  const conventions = source.conventions(options);
  const table = await scope.services.computer.cached("cohortTable", { recipe: source.recipe, conventions, cohort });
  return onRequestedAges(table, conventions);
}

export function rateSurfaceOf(
  scope: Scope,
  source: MortalitySource,
  { years, ages }: { years?: Range; ages?: Range },
): Promise<RateSurface> {
  const query = {
    recipe: source.recipe,
    conventions: source.conventions(),
    years: selectYears(source.mortality, years),
    ages,
  };
  return scope.services.computer.cached("deathRateSurface", query);
}

/** The best law first. */
export async function fitLaws(scope: Scope, source: MortalitySource, request: LawRequest): Promise<FittedLaw[]> {
  const { year, laws, options, ...spec } = request;
  const query = { recipe: source.recipe, conventions: source.conventions(options), year, laws, spec };
  const fits = await scope.services.computer.cached("lawRanking", query);
  return fits.map((fit) => ({ ...fit, sex: source.sex }));
}
