import { type JointTerms, jointAnnuities, type PathSeries } from "../../demography/mortality/index.js";
import {
  type ExcessQuery,
  excessIn,
  expectedLimits,
  type ProjectedAges,
  type ProjectedFigure,
  type ProjectedSide,
  projectAges,
  projectFigures,
  type ResolvedProjectionSpec,
  type YearExcess,
} from "../../demography/people/index.js";
import type { Interval } from "../../numerics/intervals.js";
import { mortalityFrom, observedFrom, type Recipe, type SideRecipe, sidesFrom } from "../mortality/recipe.js";

interface Projecting extends SideRecipe {
  readonly spec: ResolvedProjectionSpec;
}

interface Excess {
  readonly recipe: Recipe;
  readonly baseline: SideRecipe;
  readonly years: readonly number[];
  readonly origin: number;
}

export function projectedAges(input: Projecting): ProjectedAges {
  return projectAges(projectedSide(input), input.spec);
}

export function projectedFigures(
  input: Projecting & { figures: readonly ProjectedFigure[]; withPaths: boolean },
): PathSeries[] {
  return projectFigures(projectedSide(input), input.spec, input.figures, input.withPaths);
}

export function jointAnnuityValues(input: {
  sides: readonly SideRecipe[];
  joint: JointTerms;
  years: readonly number[];
  withPaths: boolean;
}): PathSeries {
  return jointAnnuities(sidesFrom(input.sides), input.joint, input.years, input.withPaths);
}

export function excessByYear(input: Excess): YearExcess[] {
  const query = excessQuery(input);
  return input.years.map((year) => excessIn(query, year));
}

export function limitsOfExpected(input: Excess & { level: number }): Interval[] {
  const query = excessQuery(input);
  return input.years.map((year) => expectedLimits(query, year, input.level));
}

function projectedSide({ recipe, conventions }: SideRecipe): ProjectedSide {
  return { mortality: mortalityFrom(recipe), observed: observedFrom(recipe), conventions };
}

function excessQuery({ recipe, baseline, origin }: Excess): ExcessQuery {
  return {
    observed: observedFrom(recipe),
    baseline: mortalityFrom(baseline.recipe),
    conventions: baseline.conventions,
    origin,
  };
}
