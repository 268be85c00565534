import * as expectancy from "../../demography/life-expectancy.js";
import type { Conventions } from "../../demography/life-table/conventions.js";
import type { Interval } from "../../numerics/intervals.js";
import { mortalityFrom, type Recipe } from "../recipe.js";

interface Query extends expectancy.ExpectancyQuery {
  readonly recipe: Recipe;
}

interface Side {
  readonly recipe: Recipe;
  readonly conventions: Conventions;
}

export function lifeExpectancies(query: Query): (number | null)[] {
  return expectancy.lifeExpectancies(mortalityFrom(query.recipe), query);
}

export function lifeExpectancyIntervals(query: Query & { level: number }): (Interval | null)[] {
  return expectancy.lifeExpectancyIntervals(mortalityFrom(query.recipe), query, query.level);
}

export function differenceIntervals(query: {
  own: Side;
  baseline: Side;
  age: number;
  years: readonly number[];
  level: number;
}): (Interval | null)[] {
  const [own, baseline] = [query.own, query.baseline].map(({ recipe, conventions }) => ({
    mortality: mortalityFrom(recipe),
    conventions,
  }));
  return expectancy.differenceIntervals([own, baseline], query, query.level);
}
