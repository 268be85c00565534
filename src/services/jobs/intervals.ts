import { checkLevel } from "../../common/limits.js";
import type { OneOf } from "../../common/one-of.js";
import { within } from "../../common/problem.js";
import type { Range } from "../../common/range.js";
import type { Sex } from "../../demography/core/index.js";
import type { BootstrapSummary } from "../../demography/forecast/index.js";
import type { AnnuityTerms } from "../../demography/life-table/index.js";
import { type Basis, checkQuantity, type Quantity, selectYears } from "../../demography/mortality/index.js";
import type { Interval } from "../../numerics/intervals.js";
import { under } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import { runBootstrap } from "../forecasts/bootstrap.js";
import { quantityOverYears } from "../mortality/quantities.js";
import { type DefinitionRequest, previewScenario } from "../scenarios/preview.js";
import { getScenario, type Scenario, type ScenarioKey, scenarioMortality } from "../scenarios/read.js";
import type { JobContext } from "./job-context.js";

type QuantityRequest = OneOf<{
  lifeExpectancy: { readonly age: number };
  cohortLifeExpectancy: { readonly age: number };
  deathRate: { readonly age: number };
  annuityValue: { readonly terms: AnnuityTerms; readonly basis?: Basis };
}>;

export interface IntervalsJob {
  readonly of: OneOf<{ scenario: ScenarioKey; definition: DefinitionRequest }>;
  readonly sex: Sex;
  readonly quantity?: QuantityRequest;
  readonly years?: Range;
  readonly level?: number;
  /** Settled when the job is queued, as a scenario's version is, so that every attempt sees the same data. */
  readonly revision?: number;
}

export interface IntervalsResult {
  readonly series: readonly { year: number; value: number | null; interval: Interval | null }[];
  readonly bootstrap: BootstrapSummary | null;
}

const USUAL_LEVEL = 0.95;

export async function prepareIntervals(scope: Scope, job: IntervalsJob): Promise<IntervalsJob> {
  checkLevel(job.level ?? USUAL_LEVEL);
  within(["quantity", ...Object.keys(job.quantity ?? {})], () => checkQuantity(quantityOf(job.quantity)));
  const scenario = await scenarioOf(scope, job);
  const { mortality } = await scenarioMortality(scope, scenario, job.sex).catch(under("sex"));
  selectYears(mortality, job.years);
  const { name, version, revision } = scenario;
  return { ...job, revision, of: job.of.scenario ? { scenario: { name, version } } : job.of };
}

/** Runs an intervals job. Its steps of progress are the batches of refits, and then the simulation. */
export async function runIntervals(context: JobContext, job: IntervalsJob): Promise<IntervalsResult> {
  const { scope } = context;
  const source = await scenarioMortality(scope, await scenarioOf(scope, job), job.sex);
  let steps = 1;
  const bootstrap = await runBootstrap(scope, source, (done, total) => {
    steps = total + 1;
    context.report(done, steps);
  });
  const points = await quantityOverYears(scope, source, quantityOf(job.quantity), job);
  const intervals = await Promise.all(points.map((point) => point.interval(job.level ?? USUAL_LEVEL)));
  context.report(steps, steps);
  return { bootstrap, series: points.map(({ year, value }, t) => ({ year, value, interval: intervals[t] })) };
}

function scenarioOf(scope: Scope, { of, revision }: IntervalsJob): Promise<Scenario> {
  return of.scenario
    ? getScenario(scope, of.scenario).catch(under("of", "scenario"))
    : previewScenario(scope, of.definition, { revision }).catch(under("of", "definition"));
}

function quantityOf(request: QuantityRequest = { lifeExpectancy: { age: 0 } }): Quantity {
  const { lifeExpectancy, cohortLifeExpectancy, deathRate, annuityValue } = request;
  if (deathRate) return { kind: "DEATH_RATE", ...deathRate };
  if (lifeExpectancy) return { kind: "LIFE_EXPECTANCY", ...lifeExpectancy, basis: "PERIOD" };
  if (cohortLifeExpectancy) return { kind: "LIFE_EXPECTANCY", ...cohortLifeExpectancy, basis: "COHORT" };
  const { age, ...terms } = annuityValue.terms;
  return { kind: "ANNUITY", age, basis: annuityValue.basis ?? "PERIOD", terms };
}
