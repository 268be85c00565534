import { selectYears } from "../../demography/life-expectancy.js";
import { quote } from "../../demography/names.js";
import { attempt, invalid, Problem } from "../../demography/problem.js";
import type { Range } from "../../demography/range.js";
import type { Sex } from "../../demography/sex.js";
import { distinctSorted } from "../../numerics/arrays.js";
import { lifeExpectancyIn } from "../life-expectancy.js";
import { under } from "../outcome.js";
import type { Scope } from "../scope.js";
import { type YearValue, yearValues } from "../year-values.js";
import { type DefinitionRequest, previewScenario } from "./preview.js";
import { getScenario, type Scenario, type ScenarioKey, scenarioMortality } from "./read.js";

export interface Comparison {
  /** The baseline first. */
  readonly scenarios: readonly Scenario[];
}

export interface ComparedSeries {
  readonly scenario: Scenario;
  readonly values: readonly YearValue[];
  readonly differences: readonly YearValue[];
}

export interface SeriesRequest {
  readonly sex: Sex;
  readonly age: number;
  readonly years?: Range;
}

const MOST_COMPARED = 20;

export async function getComparison(
  scope: Scope,
  keys: readonly ScenarioKey[],
  preview?: DefinitionRequest,
): Promise<Comparison> {
  if (keys.length + (preview ? 1 : 0) > MOST_COMPARED) {
    throw invalid(`A comparison takes at most ${MOST_COMPARED} scenarios.`, "others");
  }
  const stored = await Promise.all(keys.map((key) => getScenario(scope, key)));
  return { scenarios: preview ? [...stored, await previewScenario(scope, preview).catch(under("preview"))] : stored };
}

/** Every series has the same years, with null where its scenario does not reach. */
export async function compareLifeExpectancy(
  scope: Scope,
  { scenarios }: Comparison,
  { sex, age, years: range }: SeriesRequest,
  fixed?: readonly number[],
): Promise<ComparedSeries[]> {
  const sources = await Promise.all(scenarios.map((scenario) => scenarioMortality(scope, scenario, sex)));
  const years =
    fixed ??
    distinctSorted(
      sources.flatMap((source, i) => {
        const own = attempt(() => selectYears(source.mortality, range));
        if (own instanceof Problem)
          throw new Problem(own.code, `Scenario ${quote(scenarios[i].name)}: ${own.message}`, own.place);
        return own;
      }),
    );
  const series = await Promise.all(sources.map((source) => lifeExpectancyIn(scope, source, years, { age })));
  const sides = sources.map((source) => ({ recipe: source.recipe, conventions: source.conventions() }));

  return scenarios.map((scenario, i) => {
    const gaps = series[i].map(({ value }, t) => {
      const baseline = series[0][t].value;
      return value === null || baseline === null ? null : value - baseline;
    });
    const differences = yearValues(years, gaps, (level) =>
      scope.services.computer.cached("differenceIntervals", { own: sides[i], baseline: sides[0], age, years, level }),
    );
    return { scenario, values: series[i], differences };
  });
}
