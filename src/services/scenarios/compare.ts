import { checkQuantity, type Quantity } from "../../demography/forecast/quantity.js";
import { selectYears } from "../../demography/life-expectancy.js";
import { quote } from "../../demography/names.js";
import { attempt, invalid, Problem } from "../../demography/problem.js";
import type { Range } from "../../demography/range.js";
import type { Sex } from "../../demography/sex.js";
import { distinctSorted } from "../../numerics/arrays.js";
import type { MortalitySource } from "../mortality.js";
import { under } from "../outcome.js";
import { differenceSeries, quantitySeries } from "../quantities.js";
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
  const request = { quantity, years: yearsOf(sources, range) };
  const series = await Promise.all(
    sources.map((source, i) => quantitySeries(scope, source, request).catch(outOfReach(scenarios[i]))),
  );
  if (series.every((each) => each instanceof Problem)) throw series[0];
  return Promise.all(
    scenarios.map(async (scenario, i) => {
      const own = series[i];
      if (own instanceof Problem) return { scenario, values: blank(request.years), differences: blank(request.years) };
      if (series[0] instanceof Problem) return { scenario, values: own, differences: blank(request.years) };
      return { scenario, values: own, differences: await differenceSeries(scope, [sources[i], sources[0]], request) };
    }),
  );
}

/** The years that the range selects in any of them. */
export function yearsOf(sources: readonly MortalitySource[], range?: Range): number[] {
  const selected = sources.map(({ mortality }) => attempt(() => selectYears(mortality, range)));
  const years = distinctSorted(selected.flatMap((own) => (own instanceof Problem ? [] : own)));
  if (years.length === 0) throw selected[0];
  return years;
}

/** For `catch`: gives the Problem of a scenario that has no rates for the years, and throws any other under its name. */
function outOfReach({ name }: Scenario): (error: unknown) => Problem {
  return (error) => {
    if (!(error instanceof Problem)) throw error;
    const named = new Problem(error.code, `Scenario ${quote(name)}: ${error.message}`, error.place);
    if (error.code === "NO_DATA") return named;
    throw named;
  };
}

function blank(years: readonly number[]): YearValue[] {
  const nulls = years.map(() => null);
  return yearValues(years, nulls, () => Promise.resolve(nulls));
}
