import { quote } from "../../common/names.js";
import { attempt, invalid, Problem } from "../../common/problem.js";
import type { Range } from "../../common/range.js";
import type { Sex } from "../../demography/core/index.js";
import { checkQuantity, type Quantity, selectYears } from "../../demography/mortality/index.js";
import { distinctSorted } from "../../numerics/arrays.js";
import { under } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import { requestStatistic } from "../mortality/quantities.js";
import type { MortalitySource } from "../mortality/source.js";
import { differencesOf, type YearValue, yearValues } from "../mortality/year-values.js";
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

export interface Selection {
  readonly sex: Sex;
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

export function compareLifeExpectancy(
  scope: Scope,
  comparison: Comparison,
  { age, ...selection }: Selection & { age: number },
): Promise<ComparedSeries[]> {
  return compareQuantity(scope, comparison, { kind: "LIFE_EXPECTANCY", age, basis: "PERIOD" }, selection);
}

/** Every series has the same years, with null where its scenario does not reach. */
export async function compareQuantity(
  scope: Scope,
  { scenarios }: Comparison,
  quantity: Quantity,
  { sex, years: range }: Selection,
): Promise<ComparedSeries[]> {
  checkQuantity(quantity);
  const sources = await Promise.all(scenarios.map((scenario) => scenarioMortality(scope, scenario, sex)));
  const years = yearsOf(sources, range);
  const request = { quantity, years };
  const sides = sources.map((source) => ({ recipe: source.recipe, conventions: source.conventions() }));
  // Hashing the pinned factors and asking the database would take as long as the work.
  const results = await scope.services.computer.run("comparedValues", { sides, ...request });
  const isAnswered = results.some((result) => Array.isArray(result));
  const figures = results.map((result, i) => {
    if (Array.isArray(result)) return result;
    if (isAnswered && result.code === "NO_DATA") return years.map(() => result);
    throw new Problem(result.code, `Scenario ${quote(scenarios[i].name)}: ${result.message}`, { field: result.field });
  });

  const [baseline] = sources;
  return sources.map((source, i) => {
    const gaps = differencesOf(figures[i], figures[0]);
    return {
      scenario: scenarios[i],
      values: yearValues(years, figures[i], (statistic) => requestStatistic(scope, { request, source, statistic })),
      differences: yearValues(years, gaps, (statistic) =>
        requestStatistic(scope, { request, source, baseline, statistic }),
      ),
    };
  });
}

/** The years that the range selects in any of them. */
export function yearsOf(sources: readonly MortalitySource[], range?: Range): number[] {
  const selected = sources.map(({ mortality }) => attempt(() => selectYears(mortality, range)));
  const years = distinctSorted(selected.flatMap((own) => (own instanceof Problem ? [] : own)));
  if (years.length === 0) throw selected[0];
  return years;
}
