import { selectYears } from "../../demography/life-expectancy.js";
import { quote } from "../../demography/names.js";
import { attempt, invalid, Problem } from "../../demography/problem.js";
import type { Range } from "../../demography/range.js";
import type { Sex } from "../../demography/sex.js";
import { distinctSorted } from "../../numerics/arrays.js";
import { under } from "../outcome.js";
import { differenceSeries, quantitySeries } from "../quantities.js";
import type { Scope } from "../scope.js";
import type { YearValue } from "../year-values.js";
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
  const request = { quantity: { kind: "LIFE_EXPECTANCY", age, basis: "PERIOD" }, years } as const;
  return Promise.all(
    scenarios.map(async (scenario, i) => ({
      scenario,
      values: await quantitySeries(scope, sources[i], request),
      differences: await differenceSeries(scope, [sources[i], sources[0]], request),
    })),
  );
}
