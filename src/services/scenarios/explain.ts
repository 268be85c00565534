import { quote } from "../../common/names.js";
import { Problem } from "../../common/problem.js";
import type { DecompositionOptions } from "../../demography/causes/index.js";
import type { Sex } from "../../demography/core/index.js";
import { storedConventions } from "../../demography/life-table/index.js";
import { type AssumptionChange, changesBetween } from "../../demography/scenario/index.js";
import { type Decomposition, decompose } from "../causes/decomposition.js";
import { digestOf } from "../computing/digest.js";
import type { Scope } from "../context/scope.js";
import { differenceSeries } from "../mortality/quantities.js";
import type { YearValue } from "../mortality/year-values.js";
import { assumptionsOf } from "./assumptions.js";
import { type Comparison, type Selection, yearsOf } from "./compare.js";
import { previewScenario } from "./preview.js";
import { type Scenario, scenarioMortality } from "./read.js";

export interface ComparedAssumptions {
  readonly scenario: Scenario;
  readonly changes: readonly AssumptionChange[];
}

export interface ComparedDecomposition {
  readonly scenario: Scenario;
  decomposition(): Decomposition;
}

export interface Attribution {
  readonly scenario: Scenario;
  readonly data: readonly YearValue[];
  readonly assumptions: readonly YearValue[];
}

export async function compareAssumptions(
  scope: Scope,
  { scenarios }: Comparison,
  sex: Sex,
): Promise<ComparedAssumptions[]> {
  const lists = await Promise.all(scenarios.map((scenario) => assumptionsOf(scope, scenario, sex)));
  return scenarios.map((scenario, i) => ({ scenario, changes: changesBetween(lists[0], lists[i]) }));
}

/**
 * Each scenario's decomposition against the baseline. It is made when read, so a scenario that does not reach the year
 * fails alone.
 */
export async function decomposeComparison(
  scope: Scope,
  { scenarios }: Comparison,
  { sex, year, ...options }: DecompositionOptions & { sex: Sex; year: number },
): Promise<ComparedDecomposition[]> {
  const sources = await Promise.all(scenarios.map((scenario) => scenarioMortality(scope, scenario, sex)));
  return scenarios.map((scenario, i) => ({
    scenario,
    decomposition: () => decompose(scope, { source: sources[0], year }, { source: sources[i], year }, options),
  }));
}

/** Splits each difference at a midpoint: the baseline's definition on the other's data. */
export async function attribute(
  scope: Scope,
  { scenarios }: Comparison,
  { sex, age, years }: Selection & { age: number },
): Promise<Attribution[]> {
  const midpoints = await Promise.all(scenarios.map((scenario) => midpointOf(scope, scenarios[0], scenario)));
  const [ends, middles] = await Promise.all(
    [scenarios, midpoints].map((list) => Promise.all(list.map((each) => scenarioMortality(scope, each, sex)))),
  );
  const request = { quantity: { kind: "LIFE_EXPECTANCY", age, basis: "PERIOD" }, years: yearsOf(ends, years) } as const;
  return Promise.all(
    scenarios.map(async (scenario, i) => {
      const [data, assumptions] = await Promise.all([
        differenceSeries(scope, [middles[i], ends[0]], request),
        differenceSeries(scope, [ends[i], middles[i]], request),
      ]);
      return { scenario, data, assumptions };
    }),
  );
}

async function midpointOf(scope: Scope, baseline: Scenario, other: Scenario): Promise<Scenario> {
  const { revision, definition } = other;
  if (revision === baseline.revision && definition.population === baseline.definition.population) return baseline;
  const moved = { ...baseline.definition, population: definition.population };
  if (digestOf(moved) === digestOf(definition)) return other;
  try {
    return await previewScenario(scope, moved, {
      revision,
      after: baseline,
      editions: storedConventions(baseline.conventions).editions,
    });
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    throw new Problem(
      error.code,
      `The data of ${quote(other.name)} cannot bear the baseline's definition. ${error.message}`,
    );
  }
}
