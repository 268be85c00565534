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
  const years = yearsOf(sources, range);
  const request = { quantity, years };
  const sides = sources.map((source) => ({ recipe: source.recipe, conventions: source.conventions() }));
  // Hashing the pinned factors and asking the database would take as long as the work.
  const results = await scope.services.computer.run("comparedValues", { sides, ...request });
  const hasValues = results.map((result) => Array.isArray(result));
  const figures = results.map((result, i) => {
    if (Array.isArray(result)) return result;
    if (hasValues.includes(true) && result.code === "NO_DATA") return years.map(() => null);
    throw new Problem(result.code, `Scenario ${quote(scenarios[i].name)}: ${result.message}`, { field: result.field });
  });

  // All are made before any is asked about, so that they share one simulation.
  let simulated: Promise<Omit<ComparedSeries, "scenario">[]> | undefined;
  const simulate = (): Promise<Omit<ComparedSeries, "scenario">[]> =>
    Promise.all(
      sources.map(async (source, i) => ({
        values: hasValues[i] ? await quantitySeries(scope, source, request) : [],
        differences: hasValues[i] && hasValues[0] ? await differenceSeries(scope, [source, sources[0]], request) : [],
      })),
    );
  const seriesOf = (i: number, kind: "values" | "differences", points: readonly (number | null)[]): YearValue[] =>
    yearValues(years, points, async (statistic) => {
      simulated ??= simulate();
      return Promise.all((await simulated)[i][kind].map((point) => point.statistic(statistic)));
    });

  return scenarios.map((scenario, i) => {
    const gaps = figures[i].map((value, t) => {
      const base = figures[0][t];
      return value === null || base === null ? null : value - base;
    });
    return { scenario, values: seriesOf(i, "values", figures[i]), differences: seriesOf(i, "differences", gaps) };
  });
}

/** The years that the range selects in any of them. */
export function yearsOf(sources: readonly MortalitySource[], range?: Range): number[] {
  const selected = sources.map(({ mortality }) => attempt(() => selectYears(mortality, range)));
  const years = distinctSorted(selected.flatMap((own) => (own instanceof Problem ? [] : own)));
  if (years.length === 0) throw selected[0];
  return years;
}
