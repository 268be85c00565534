import { selectYears } from "../demography/life-expectancy.js";
import type { Range } from "../demography/range.js";
import type { MortalitySource, TableOptions } from "./mortality.js";
import type { Scope } from "./scope.js";
import { type YearValue, yearValues } from "./year-values.js";

export interface ExpectancyRequest {
  readonly age: number;
  readonly years?: Range;
  readonly options?: TableOptions;
}

export function lifeExpectancyOverYears(
  scope: Scope,
  source: MortalitySource,
  request: ExpectancyRequest,
): Promise<YearValue[]> {
  return lifeExpectancyIn(scope, source, selectYears(source.mortality, request.years), request);
}

export async function lifeExpectancyIn(
  { services: { computer } }: Scope,
  source: MortalitySource,
  years: readonly number[],
  { age, options }: Omit<ExpectancyRequest, "years">,
): Promise<YearValue[]> {
  const query = { recipe: source.recipe, age, years, conventions: source.conventions(options) };
  const values = await computer.cached("lifeExpectancies", query);
  return yearValues(years, values, (level) => computer.cached("lifeExpectancyIntervals", { ...query, level }));
}
